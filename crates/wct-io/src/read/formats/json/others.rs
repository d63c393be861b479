//! The members beside the jobs. Each adds to the jobs, is a further table, cannot change the plan,
//! or is a question.

use super::fill::{At, Filler, JOBS, VALUES, are_pairs};
use super::keys::{Key, arrows, own_name};
use super::shapes::{has_key, is_keyed};
use crate::diagnostic::Diagnostic;
use crate::read::heading::{Heading, link_ends};
use crate::read::role::Role;
use crate::read::table::{Arrows, Shape};
use crate::read::unit::Unit;
use crate::read::words;
use crate::setting::Flag;
use crate::syntax::json::{Member, Value};
use crate::text::{is_same, listed, quoted};

/// What stands deeper than this in a member is taken to matter.
const DEEPEST: usize = 16;

impl<'t> Filler<'t> {
    pub(super) fn add_others(&mut self, members: &[Member<'t>]) -> Result<(), Diagnostic> {
        let (mut ignored, mut unit) = (Vec::new(), None);
        for member @ Member { key, value } in members {
            let is_ignored =
                |(role, it): &(Role, String)| *role == Role::Ignore && is_same(it, key);
            if self.reader.columns.iter().any(is_ignored) {
                self.column(JOBS, key);
            } else if key == "directed" && value.text() == "false" {
                let error = self.error(*value, "this graph has no direction");
                return Err(error.help("prerequisites need a directed graph, such as a DiGraph"));
            } else if value.is_string() && Heading::new(key).has_word_in(&words::UNIT) {
                unit = unit.or(Unit::parse(&value.text()));
            } else if !self.add_other(member)? {
                ignored.extend((!value.is_string()).then_some(key));
                self.ask_if_it_matters(member);
            }
        }
        if !ignored.is_empty() {
            let names = listed(ignored.iter().map(|key| quoted(key)));
            self.log.note(self.text.note(format!("beside the jobs, ignored {names}")));
        }
        if let Some(unit) = unit {
            for column in self.tables.iter_mut().flat_map(|table| &mut table.columns) {
                let role = Key::new(column.name.as_deref().unwrap_or_default()).role;
                if matches!(role, Some(Role::Duration | Role::Release)) {
                    column.unit = Some(unit);
                }
            }
            self.log.note(self.text.note(format!("times without a unit are in {}", unit.name())));
        }
        Ok(())
    }

    /// Returns whether it has a shape that can be read.
    fn add_other(&mut self, Member { key: tag, value }: &Member<'t>) -> Result<bool, Diagnostic> {
        let (key, mut items, members) = (self.keys.of(tag), value.items(), value.members());
        let (known, unknown): (Vec<_>, Vec<_>) =
            members.iter().cloned().partition(|it| self.find(&it.key).is_some());
        let is_for_each_job = !items.is_empty() && items.len() == self.tables[JOBS].rows.len();
        let is_flat_map = !unknown.is_empty() && unknown.iter().all(|it| !it.value.is_object());
        if !known.is_empty() && (known.len() >= unknown.len() || key.speaks_of_links)
            || is_flat_map && (key.is_number() || key.is_link())
        {
            for Member { key: name, value } in known {
                self.find(&name).inspect(|&row| self.add(At::job(row), tag, value));
            }
            if !unknown.is_empty() {
                let table = self.add_table(tag, Shape::Records);
                self.add_keyed(table, &unknown, tag);
            }
        } else if is_for_each_job && (tag == "adjacency" || key.is_number() && items[0].is_scalar())
        {
            (0..).zip(items).for_each(|(row, item)| self.add(At::job(row), tag, item));
        } else if are_pairs(&items) && (key.speaks_of_links || self.mentions_jobs(*value, 0)) {
            let table = self.add_table(tag, Shape::Links);
            self.add_pairs(table, &items, arrows(tag));
            if !key.speaks_of_links {
                // Then it is a question whether they are links at all.
                self.tables[table].columns.iter_mut().for_each(|column| column.name = None);
                self.tables[table].arrows = Arrows::Forward;
            }
        } else if value.lists_objects()
            || is_keyed(&members) && has_key(&members[0].value.members(), |it| it.role.is_some())
        {
            items.extend(members.iter().map(|member| member.value));
            self.add_records(tag, &items, &members)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Objects that link jobs, or that may be more jobs or more of their numbers.
    fn add_records(
        &mut self,
        tag: &str,
        records: &[Value<'t>],
        keyed: &[Member<'t>],
    ) -> Result<(), Diagnostic> {
        let (key, first) = (self.keys.of(tag), records[0].members());
        let headings = Vec::from_iter(first.iter().map(|it| Heading::new(&it.key)));
        let name = first.iter().find(|it| Key::new(&it.key).is_name());
        let is_known = name.is_some_and(|name| self.find(&name.value.text()).is_some());
        let is_links = key.speaks_of_links
            || link_ends(&headings).is_some()
            || is_known && has_key(&first, Key::is_link);
        let is_links = is_links && self.reader.joins(tag) != Some(true);
        let table = self.add_table(tag, if is_links { Shape::Links } else { Shape::Records });
        if key.speaks_of_links {
            self.tables[table].arrows = arrows(tag);
        }
        self.add_keyed(table, keyed, VALUES);
        self.add_list(table, if keyed.is_empty() { records } else { &[] })
    }

    /// Asks about a member of no known shape that names jobs or their numbers, or has an item for each.
    fn ask_if_it_matters(&mut self, Member { key: tag, value }: &Member<'t>) {
        let (key, items) = (self.keys.of(tag), value.items());
        let is_for_each_job = items.len() == self.tables[JOBS].rows.len()
            && items.iter().all(|it| it.is_list() || it.is_number());
        let has_defaults = tag.to_lowercase().strip_prefix("default").is_some_and(|rest| {
            Key::new(rest).is_number() || has_key(&value.members(), Key::is_number)
        });
        let is_named_so =
            key.is_number() || key.speaks_of_links || words::JOB_KEY.holds(own_name(tag));
        let may_name_jobs =
            !key.is_harmless && (!value.is_scalar() || value.is_string() && key.speaks_of_links);
        let matters = has_defaults
            || !items.is_empty() && (is_named_so || is_for_each_job && !key.is_harmless)
            || may_name_jobs && self.mentions_jobs(*value, 0)
            || self.hides_work(key, *value, 0);
        if matters && self.reader.joins(tag) != Some(false) {
            let message = format!("does {} hold jobs, links or numbers of jobs?", quoted(tag));
            let question = self.error(*value, message);
            let question =
                question.help("if so, write them as keys of the jobs, such as `predecessors`");
            self.log.ask(question.answer("no", [Flag::SkipTable.with(tag)]));
        }
    }

    /// Whether a job's name stands in `value`: as a key, as a text, or beside another in a text.
    /// A number only counts in a list. So does any list of objects under a key such as `tasks`.
    fn mentions_jobs(&mut self, value: Value<'t>, depth: usize) -> bool {
        if value.is_scalar() || depth == DEEPEST {
            let text = value.text();
            let words =
                text.split(['<', '>', '→', ',', ' ']).map(|it| it.trim_matches(['-', '=', ':']));
            let names_two = words.filter(|it| self.find(it).is_some()).nth(1).is_some();
            return depth == DEEPEST || names_two || self.find(&text).is_some();
        }
        value.items().into_iter().any(|item| self.mentions_jobs(item, depth + 1))
            || value.members().into_iter().any(|Member { key, value }| {
                self.find(&key).is_some()
                    || words::JOB_KEY.holds(&key) && value.lists_objects()
                    || !value.is_number() && self.mentions_jobs(value, depth + 1)
            })
    }
}

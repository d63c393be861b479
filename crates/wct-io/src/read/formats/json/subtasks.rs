//! Finds the work inside a job. It is read as subtasks or is a question, however deep it lies.

use super::fill::{At, DEEPEST_VALUE, Filler, JOBS};
use super::keys::Key;
use super::shapes::{is_flat, is_keyed};
use crate::read::role::Role;
use crate::read::written::rough;
use crate::setting::Flag;
use crate::syntax::json::{Member, Value};
use crate::text::quoted;

/// Each level is parsed again for those inside it, so this keeps the time linear.
const DEEPEST_SUBTASK: usize = 32;

/// What the objects under a key of a job are.
enum Content {
    Subtasks,
    Details,
    /// By an answer, or until there is one.
    LeftOut,
}

impl<'t> Filler<'t> {
    /// Fills a row from an object, and adds rows for its subtasks. `level` counts the jobs around it.
    pub(super) fn add_record(&mut self, at: At, members: &[Member<'t>], level: usize) {
        for member @ Member { key, value } in members {
            let may_be_jobs = at.table == JOBS && (value.lists_objects() || value.is_object());
            match may_be_jobs.then(|| self.content(member, members)) {
                Some(Content::Subtasks) => self.add_subtasks(at, *value, level + 1),
                // Its keys would be columns, and each a further question.
                Some(Content::LeftOut) if value.is_object() => {}
                _ => self.add(at, key, *value),
            }
        }
    }

    /// They are listed, are keyed by id, or stand among other keys that are the job's own.
    fn add_subtasks(&mut self, job: At, value: Value<'t>, level: usize) {
        let members = value.members();
        if level == DEEPEST_SUBTASK {
            let message = format!("subtasks are nested more than {DEEPEST_SUBTASK} deep");
            return self.log.ask(self.error(value, message));
        } else if value.is_object() && !is_keyed(&members) {
            return self.add_record(job, &members, level);
        }
        let listed = value.items().into_iter().map(|item| (None, item));
        for (id, subtask) in listed.chain(members.iter().map(|it| (Some(&it.key), it.value))) {
            let at = self.add_row(JOBS, subtask);
            self.tables[JOBS].set_parent(at.row, job.row);
            if let Some(id) = id.filter(|_| subtask.get("id").is_null()) {
                self.add_name(at, "id", Role::Id, id);
            }
            if subtask.is_object() {
                self.add_record(at, &subtask.members(), level);
            } else {
                self.add(at, "id", subtask);
            }
        }
    }

    /// Asks if the objects in `list` may be jobs, of which `job` is the summary.
    fn content(&mut self, list: &Member<'t>, job: &[Member<'t>]) -> Content {
        let key = self.keys.of(&list.key);
        if key.only_links() {
            return Content::Details;
        } else if let Some(is_read) = self.reader.joins(&list.key) {
            self.link_table(&list.key);
            return if is_read { Content::Subtasks } else { Content::LeftOut };
        }
        let inner = Vec::from_iter(list.value.items().into_iter().flat_map(Value::members));
        let mut has = |test: fn(Key, Value) -> bool| {
            inner.iter().any(|it| test(self.keys.of(&it.key), it.value))
        };
        let has_links = has(|key, value| key.is_link() && !value.lists_objects());
        let is_work = has_links
            || has(|key, value| key.is_number() || key.holds_subtasks && value.lists_objects());
        let mut duration = |members: &[Member]| -> f64 {
            let times =
                members.iter().filter(|it| self.keys.of(&it.key).role == Some(Role::Duration));
            times.filter_map(|it| rough(&it.value.text())).sum()
        };
        let (own, sum) = (duration(job), duration(&inner));
        let is_summary = own == 0.0 || (own - sum).abs() <= 1e-9 * own || has_links;
        if key.holds_subtasks && is_work && is_summary {
            return Content::Subtasks;
        }
        let is_named_so = key.holds_subtasks && !key.speaks_of_links && list.value.is_list();
        if is_work && (key.holds_subtasks || !key.is_harmless)
            || own == 0.0 && (is_named_so || sum > 0.0)
            || self.hides_work(key, list.value, 0)
        {
            let message = format!("are the objects in {} jobs?", quoted(&list.key));
            let question = (self.error(list.value, message))
                .answer(
                    "yes, and the one around them only sums them up",
                    [Flag::Join.with(&list.key)],
                )
                .answer("no, they are details of a job", [Flag::SkipTable.with(&list.key)]);
            self.log.ask(question);
            return Content::LeftOut;
        }
        Content::Details
    }

    /// Whether some object in `value` has a name, and links or a duration. Under a harmless key, as
    /// with the size of an attachment, a duration is not enough.
    pub(super) fn hides_work(&mut self, key: Key, value: Value<'t>, depth: usize) -> bool {
        if value.is_scalar() || depth == DEEPEST_VALUE {
            return false;
        }
        let members = value.members();
        let keyed = members.iter().filter(|_| key.holds_subtasks).map(|it| (true, it.value));
        let listed = value.items().into_iter().map(|item| (false, item));
        listed.chain(keyed).any(|(has_id, item)| {
            let (mut is_named, mut is_planned) = (has_id, false);
            for Member { key: name, value } in item.members() {
                let own = self.keys.of(&name);
                is_named |= own.is_name();
                is_planned |= own.is_link() && is_flat(value)
                    || own.role == Some(Role::Duration) && !key.is_harmless;
            }
            is_named && is_planned || !has_id && self.hides_work(key, item, depth + 1)
        }) || members.iter().any(|it| {
            let key = self.keys.of(&it.key);
            !key.only_links() && self.hides_work(key, it.value, depth + 1)
        })
    }
}

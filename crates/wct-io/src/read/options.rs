//! What a caller has said about a file.

use std::ops::RangeInclusive;

use hashbrown::HashMap;

use super::role::Role;
use super::unit::Unit;
use crate::diagnostic::{Diagnostic, ReadError};
use crate::setting::{Flag, Setting};
use crate::source::Source;
use crate::text::{is_same, quoted};

/// A kind of file that holds jobs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum InputFormat {
    Table,
    Workbook,
    /// If it is chosen, a tool's graph is read node for node, like any other.
    Dot,
    Json,
    Psplib,
    Patterson,
    Edges,
}

/// What a link from a to b means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    /// a comes first.
    Forward,
    /// a needs b.
    Reverse,
    /// Nothing about their order.
    None,
}

/// How to read a file. With no settings, whatever has two readings is a question.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    pub(super) format: Option<InputFormat>,
    pub(super) sheet: Option<String>,
    /// Further tables, each with whether it is read.
    tables: Vec<(String, bool)>,
    pub(super) header_line: Option<u32>,
    pub(super) last_row: Option<u32>,
    pub(super) spill: Option<String>,
    pub(super) columns: Vec<(Role, String)>,
    /// The first number, and whether blank rows count.
    pub(super) row_numbers: Option<(u32, bool)>,
    /// The option, the table and the rows.
    rows: Vec<(Flag, String, RangeInclusive<u32>)>,
    /// These three have their keys in lower case.
    pub(super) statuses: HashMap<String, bool>,
    pub(super) priorities: HashMap<String, String>,
    pub(super) link_kinds: HashMap<String, Meaning>,
    pub(super) replacements: HashMap<String, String>,
    /// Patterns, each with its weight. A later one overrides an earlier.
    pub(super) weights: Vec<(String, String)>,
    pub(super) default_duration: Option<String>,
    pub(super) default_weight: Option<String>,
    pub(super) time_unit: Option<Unit>,
    pub(super) hours_per_day: Option<u8>,
    pub(super) decimal_mark: Option<char>,
    pub(super) allow_rounding: bool,
    pub(super) direction: Option<Meaning>,
    pub(super) ignore_lags: bool,
    pub(super) skip_unknown_links: bool,
    pub(super) job_tables: Vec<Source>,
    pub(super) machines: usize,
    pub(super) is_for_makespan: bool,
}

impl Reader {
    /// A reader with no settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds settings, such as those of an [answer](crate::Choice).
    ///
    /// # Errors
    ///
    /// If an option cannot take its value.
    pub fn with<'a>(
        mut self,
        settings: impl IntoIterator<Item = &'a Setting>,
    ) -> Result<Self, ReadError> {
        for setting in settings {
            self.set(setting).map_err(|expected| {
                let given =
                    if setting.flag == Flag::Column { &setting.key } else { &setting.value };
                let (name, given) = (setting.flag.name(), quoted(given));
                Diagnostic::error(format!("the option {name} cannot take {given}: {expected}"))
            })?;
        }
        Ok(self)
    }

    /// Takes durations, weights and release dates from this table, matched by id or by label. Of
    /// several tables that give a number, the last counts.
    pub fn job_table(mut self, table: Source) -> Self {
        self.job_tables.push(table);
        self
    }

    /// Reads the jobs [for the makespan](wct::Instance::for_makespan). Weights then play no part, so
    /// none is read or asked about.
    pub fn for_makespan(mut self) -> Self {
        let weights = self.columns.iter_mut().filter(|(role, _)| *role == Role::Weight);
        weights.for_each(|(role, _)| *role = Role::Ignore);
        self.columns.push((Role::Weight, String::new()));
        Self { is_for_makespan: true, ..self }
    }

    /// The machines that the plan is for. On several, an assignee is a question.
    pub fn machines(self, machines: usize) -> Self {
        Self { machines, ..self }
    }

    fn set(&mut self, Setting { flag, key, value }: &Setting) -> Result<(), String> {
        let (word, text) = (key.trim().to_lowercase(), value.trim());
        let number = |text: &str| text.trim().parse::<u32>().map_err(|_| "write a whole number");
        match flag {
            Flag::InputFormat => self.format = Some(one_of(text, FORMATS)?),
            Flag::Sheet => self.sheet = Some(value.clone()),
            Flag::Join | Flag::SkipTable => self.tables.push((text.into(), *flag == Flag::Join)),
            Flag::HeaderLine => self.header_line = Some(number(text)?),
            Flag::LastRow => self.last_row = Some(number(text)?),
            Flag::Spill => self.spill = Some(text.into()),
            Flag::Column => self.columns.push((key.parse()?, text.into())),
            Flag::RowNumbers => {
                let first = text.strip_suffix("+blank");
                self.row_numbers = Some((number(first.unwrap_or(text))?, first.is_some()));
            }
            Flag::SkipRows | Flag::KeepRows | Flag::SummaryRows => {
                let (table, ranges) = text.rsplit_once(':').unwrap_or(("", text));
                for range in ranges.split(',') {
                    let (first, last) = range.split_once('-').unwrap_or((range, range));
                    self.rows.push((*flag, table.into(), number(first)?..=number(last)?));
                }
            }
            Flag::Status => _ = self.statuses.insert(word, one_of(text, STATES)?),
            Flag::Priorities => _ = self.priorities.insert(word, text.into()),
            Flag::LinkKind => _ = self.link_kinds.insert(word, one_of(text, MEANINGS)?),
            Flag::Weight => self.weights.push((key.trim().into(), text.into())),
            Flag::Replace => _ = self.replacements.insert(key.trim().into(), text.into()),
            Flag::DefaultDuration => self.default_duration = Some(text.into()),
            Flag::DefaultWeight => self.default_weight = Some(text.into()),
            Flag::TimeUnit => {
                self.time_unit = Some(Unit::parse(text).ok_or("write s, min, h or days")?);
            }
            Flag::HoursPerDay => {
                let hours = text.parse().ok().filter(|hours| (1..=24).contains(hours));
                self.hours_per_day = Some(hours.ok_or("write a whole number from 1 to 24")?);
            }
            Flag::DecimalMark => self.decimal_mark = Some(one_of(text, &[(".", '.'), (",", ',')])?),
            Flag::AllowRounding => self.allow_rounding = true,
            Flag::ForwardEdges => self.direction = Some(Meaning::Forward),
            Flag::ReverseEdges => self.direction = Some(Meaning::Reverse),
            Flag::IgnoreLags => self.ignore_lags = true,
            Flag::SkipUnknownLinks => self.skip_unknown_links = true,
        }
        Ok(())
    }

    /// Whether the caller has said which columns have this role, or that none has.
    pub(super) fn settles(&self, role: Role) -> bool {
        self.columns.iter().any(|(own, _)| *own == role)
    }

    /// Whether the caller has said that no column has this role.
    pub(super) fn waives(&self, role: Role) -> bool {
        let mut headers = self.columns.iter().filter(|(own, _)| *own == role);
        self.settles(role) && headers.all(|(_, header)| header.is_empty())
    }

    /// Whether the further table with this tag is to be read, if the caller has said.
    pub(super) fn joins(&self, tag: &str) -> Option<bool> {
        self.tables.iter().rfind(|(own, _)| is_same(own, tag)).map(|&(_, is_read)| is_read)
    }

    /// The further tables that the caller has named.
    pub(super) fn named_tables(&self) -> impl Iterator<Item = &str> {
        self.tables.iter().map(|(tag, _)| tag.as_str())
    }

    /// What has been said of the rows of the table with this tag. A later entry overrides an earlier.
    pub(super) fn rows_of(&self, tag: &str) -> impl Iterator<Item = (Flag, RangeInclusive<u32>)> {
        let own = self.rows.iter().filter(move |(_, table, _)| is_same(table, tag));
        own.map(|(flag, _, range)| (*flag, range.clone()))
    }

    /// `text`, or what the caller has put in its place.
    #[inline]
    pub(super) fn replaced<'a>(&'a self, text: &'a str) -> &'a str {
        if self.replacements.is_empty() {
            return text;
        }
        self.replacements.get(text).map_or(text, String::as_str)
    }
}

const FORMATS: &[(&str, InputFormat)] = &[
    ("csv", InputFormat::Table),
    ("tsv", InputFormat::Table),
    ("xlsx", InputFormat::Workbook),
    ("dot", InputFormat::Dot),
    ("json", InputFormat::Json),
    ("edges", InputFormat::Edges),
    ("psplib", InputFormat::Psplib),
    ("patterson", InputFormat::Patterson),
];
const STATES: &[(&str, bool)] = &[("done", true), ("open", false)];
const MEANINGS: &[(&str, Meaning)] =
    &[("forward", Meaning::Forward), ("reverse", Meaning::Reverse), ("none", Meaning::None)];

fn one_of<T: Copy>(text: &str, all: &[(&str, T)]) -> Result<T, String> {
    let found = all.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
    let names = || Vec::from_iter(all.iter().map(|(name, _)| quoted(name))).join(", ");
    found.map(|&(_, value)| value).ok_or_else(|| format!("write one of {}", names()))
}

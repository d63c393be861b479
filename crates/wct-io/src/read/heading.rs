//! What a header says about its column. The cells have the last word: see [`rule`](super::rule).

use std::borrow::Cow;

use super::roles::{Choices, Role};
use super::tools::jira;
use super::unit::Unit;
use crate::text::{nearest, shortened};

/// How surely a name stands for a role, the surest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Strength {
    /// The role's own name.
    Own,
    /// It seldom means anything else.
    Clear,
    /// It often means something else, so it never wins against a rival.
    Vague,
    /// It counts only if the cells agree.
    Likely,
    /// One of its words fits. It counts only if the cells agree and no other column has the role.
    Guess,
}

#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub(super) role: Role,
    pub(super) strength: Strength,
    /// Among names of equal strength, the lower is the more usual.
    pub(super) rank: usize,
}

/// Names, without case, spaces or punctuation.
#[rustfmt::skip]
const NAMES: &[(Role, Strength, &[&str])] = &[
    (Role::Id, Strength::Clear, &[
        "id", "jobid", "taskid", "tid", "activityid", "uid", "uniqueid", "key", "issuekey", "txid",
        "no", "nr", "number", "#", "jobnr", "jobno", "taskno", "code", "taskkey",
    ]),
    (Role::Label, Strength::Clear, &[
        "label", "job", "task", "name", "jobname", "taskname", "activity", "activityname", "step",
        "node", "target", "item", "title", "summary", "jobs", "tasks",
    ]),
    (Role::Label, Strength::Likely, &[
        "vorgangsname", "aufgabe", "nom", "tâche", "nombre", "tarea", "nome", "название", "задача",
        "任务", "任务名称", "タスク名",
    ]),
    (Role::Duration, Strength::Own, &["duration"]),
    (Role::Duration, Strength::Clear, &[
        "dur", "processingtime", "runtime", "estimatedtime", "estimatedduration", "durations",
    ]),
    (Role::Duration, Strength::Vague, &["time", "estimate", "effort", "length", "size", "p"]),
    (Role::Duration, Strength::Likely, &[
        "originalestimate", "vsize", "dauer", "durée", "duración", "durata", "duração", "duur",
        "длительность", "工期", "期間", "pj",
    ]),
    (Role::Weight, Strength::Own, &["weight"]),
    (Role::Weight, Strength::Clear, &[
        "value", "importance", "costofdelay", "benefit", "fee", "weights",
    ]),
    (Role::Weight, Strength::Vague, &["priority", "prio", "w"]),
    (Role::Weight, Strength::Likely, &[
        "businessvalue", "profit", "reward", "fees", "feesbase", "gewicht", "poids", "peso", "wj",
    ]),
    (Role::Release, Strength::Own, &["release"]),
    (Role::Release, Strength::Clear, &[
        "releasedate", "releasetime", "notbefore", "earlieststart", "availablefrom", "readytime",
        "releases",
    ]),
    (Role::Release, Strength::Likely, &[
        "arrival", "arrivaltime", "availableat", "readyat", "releaseat", "startnoearlierthan", "rj",
    ]),
    (Role::Release, Strength::Guess, &["r"]),
    (Role::Predecessors, Strength::Clear, &[
        "predecessors", "predecessor", "immediatepredecessors", "immediatepredecessor",
        "predecessorids", "preds", "pred", "dependson", "depends", "dependencies", "dependency",
        "deps", "prerequisites", "prerequisite", "prereqs", "requires", "needs", "after",
        "blockedby", "waitsfor", "parents", "vorgänger", "prédécesseurs", "predecesoras",
        "predecesores", "predecessoras", "predecessori", "voorgangers", "предшественники", "前置任务",
        "先行タスク",
    ]),
    (Role::Predecessors, Strength::Likely, &[
        "upstream", "upstreamtaskids", "isblockedby", "blockers", "waitfor", "waitingon",
        "waitingfor", "precededby", "follows", "runafter", "startafter", "predecessorid", "prereq",
        "dependencyids", "parentids", "dependenton",
    ]),
    (Role::Successors, Strength::Clear, &[
        "successors", "successor", "immediatesuccessors", "succs", "succ", "dependents", "before",
        "blocks", "children", "nachfolger", "successeurs", "sucesoras", "sucessoras",
    ]),
    (Role::Successors, Strength::Likely, &[
        "downstream", "downstreamtaskids", "blocking", "unblocks", "precedes", "followedby",
        "requiredby", "neededby", "successorids", "spentby",
    ]),
];

/// Words that make a longer header a [guess](Strength::Guess) at a role.
#[rustfmt::skip]
const ROLE_WORDS: &[(Role, &[&str])] = &[
    (Role::Duration, &["duration", "estimate", "estimated", "est", "effort", "runtime", "story", "takes"]),
    (Role::Weight, &["weight", "value", "importance", "priority", "fee"]),
    (Role::Release, &["release"]),
];

/// Words for a figure that is derived from the plan, or from work that is done.
#[rustfmt::skip]
const DERIVED: &[&str] = &[
    "actual", "remaining", "spent", "baseline", "variance", "σ", "earned", "planned", "slack",
    "float", "cost", "start", "finish", "end", "date", "rate", "per", "id", "version",
];

/// Starts of words that speak of links.
#[rustfmt::skip]
const LINK_STEMS: &[&str] = &[
    "predec", "prece", "prereq", "successor", "depend", "deps", "requir", "need", "block", "wait",
    "after", "before", "follow", "upstream", "downstream", "parent", "child", "next", "prev",
    "link", "edge", "arcs", "adjacen", "constraint", "input", "enable", "unlock", "trigger",
];

/// Those of them that seldom speak of anything else.
const SURE_LINK_STEMS: &[&str] = &["predec", "prereq", "successor", "depend"];
/// Words that speak of links only when they are whole: `priority` and `predicted` do not.
const LINK_WORDS: &[&str] = &["pred", "preds", "prior"];

/// Words for a relation between jobs that says nothing of their order.
const LOOSE_RELATIONS: &[&str] =
    &["related", "relates", "duplicate", "duplicates", "duplicated", "clones", "cloners", "cloned"];

/// Words for what jobs are sorted or assigned by. Its values may be those of ids by chance.
#[rustfmt::skip]
const GROUPINGS: &[&str] = &[
    "group", "department", "dept", "area", "component", "components", "project", "stage", "section",
    "class", "grade", "risk", "zone", "room", "machine", "crew", "person", "customer", "shift",
];

/// Words for an amount, which is no link even where `required` or `input` stands beside it.
#[rustfmt::skip]
const AMOUNTS: &[&str] = &[
    "count", "n", "num", "size", "cost", "budget", "time", "deadline", "due", "units", "work",
    "workers", "staff", "people", "resources", "qty", "quantity", "amount", "points", "cpu", "cpus",
    "cores", "memory",
];

/// Words for what never is a prerequisite, a duration or a weight, whatever its cells look like.
#[rustfmt::skip]
const HARMLESS: &[&str] = &[
    "status", "state", "type", "kind", "category", "tag", "tags", "labels", "phase", "sprint",
    "team", "owner", "assignee", "reporter", "resource", "resources", "workers", "colour", "color",
    "complete", "completion", "progress", "percent", "count", "qty", "quantity", "rate", "votes",
    "year", "milestone", "critical", "version", "created", "updated", "x", "y", "z",
];

/// Pairs of headers under which each row is one link, and the first column comes first.
#[rustfmt::skip]
const ENDS: &[(&str, &str)] = &[
    ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("source", "destination"),
    ("u", "v"), ("tail", "head"), ("predecessor", "successor"), ("pred", "succ"), ("before", "after"),
    ("parent", "child"), ("upstream", "downstream"), ("first", "then"), ("first", "second"),
    ("blocker", "blocked"), ("prerequisite", "dependent"), ("dependency", "dependent"),
];

/// A header without case, spaces or punctuation, and the unit of time that it names.
#[derive(Clone, Default)]
pub(super) struct Heading {
    /// The words outside brackets, joined, without the unit.
    pub(super) key: String,
    /// All its words.
    pub(super) words: Vec<String>,
    pub(super) unit: Option<Unit>,
    claim: Option<Claim>,
}

/// The words of `text` in lower case. A capital starts a word, as in `runtimeInSeconds`.
fn words(text: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut previous = ' ';
    for c in text.chars() {
        let is_letter = c.is_alphanumeric() || c == '#';
        if !is_letter || c.is_uppercase() && previous.is_lowercase() {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| is_letter) {
            word.extend(c.to_lowercase());
        }
        previous = c;
    }
    words.retain(|word| !word.is_empty());
    words
}

impl Heading {
    pub(super) fn new(header: &str) -> Self {
        let header = shortened(header, 100);
        let header = jira::field_name(&header);
        let (main, aside) = header.split_once(['(', '[']).unwrap_or((header, ""));
        let (mut main, aside) = (words(main), words(aside));
        let all = [&main[..], &aside[..]].concat();
        let mut unit = match &aside[..] {
            [first, ..] if first == "hh" => Some(Unit::Hour),
            [first, second] if first == "mm" && second == "ss" => Some(Unit::Minute),
            _ => aside.iter().find_map(|word| Unit::parse_any_language(word)),
        };
        let trailing = main
            .last()
            .filter(|word| main.len() > 1 || word.len() > 3)
            .and_then(|word| Unit::parse(word));
        if trailing.is_some() {
            unit = trailing;
            main.pop();
            main.pop_if(|word| word == "in");
        }
        let key = if main.is_empty() && unit.is_some() { "length".into() } else { main.concat() };
        let heading = Self { key, words: all, unit, claim: None };
        Self { claim: heading.find_claim(), ..heading }
    }

    pub(super) fn has_word(&self, among: &[&str]) -> bool {
        self.words.iter().any(|word| among.contains(&&**word))
    }

    /// The role that it names.
    pub(super) fn claim(&self) -> Option<Claim> {
        self.claim
    }

    /// Columns of links may be numbered.
    fn find_claim(&self) -> Option<Claim> {
        if let Some(role) = jira::link_role(&self.words) {
            return Some(Claim { role, strength: Strength::Clear, rank: 0 });
        }
        let unnumbered = self.key.trim_end_matches(|c: char| c.is_ascii_digit());
        let named = NAMES.iter().find_map(|&(role, strength, names)| {
            let key = if role.is_link() { unnumbered } else { &self.key };
            Some(Claim { role, strength, rank: names.iter().position(|&name| name == key)? })
        });
        named.or_else(|| {
            let &(role, _) = ROLE_WORDS.iter().find(|(_, words)| self.has_word(words))?;
            // A `Target release` is a version.
            let is_version =
                role == Role::Release && self.unit.is_none() && !self.has_word(&["time", "at"]);
            let is_other = self.is_derived() || self.is_harmless() || is_version;
            (!is_other).then_some(Claim { role, strength: Strength::Guess, rank: 0 })
        })
    }

    /// The role that it has by its name alone.
    pub(super) fn role(&self) -> Option<Role> {
        self.claim().filter(|claim| claim.strength <= Strength::Vague).map(|claim| claim.role)
    }

    /// The role whose name this is a slip for.
    pub(super) fn misspelt_role(&self) -> Option<Role> {
        #[rustfmt::skip]
        const OFTEN_TYPED: &[(Role, &[&str])] = &[
            (Role::Duration, &["duration", "processingtime"]),
            (Role::Weight, &["weight", "importance"]),
            (Role::Release, &["release", "releasedate", "releasetime"]),
            (Role::Predecessors, &["predecessors", "predecessor", "immediatepredecessors"]),
            (Role::Successors, &["successors", "successor", "immediatesuccessors"]),
        ];
        let is_near = |names: &[&str]| {
            nearest(&self.key, names.iter().copied()).is_some_and(|name| {
                self.key.starts_with(&name[..1]) && strsim::osa_distance(name, &self.key) <= 2
            })
        };
        OFTEN_TYPED.iter().find(|(_, names)| is_near(names)).map(|&(role, _)| role)
    }

    pub(super) fn is_tracker_link(&self) -> bool {
        jira::link_role(&self.words).is_some()
    }

    pub(super) fn is_derived(&self) -> bool {
        self.has_word(DERIVED)
    }

    /// Whether it speaks of links, though perhaps not of their direction.
    pub(super) fn hints_at_links(&self) -> bool {
        !self.has_word(&["count", "web"])
            && !jira::is_loose_link(&self.words)
            && (self.has_stem(LINK_STEMS) || self.has_word(LINK_WORDS))
    }

    /// Whether it can hardly speak of anything but links.
    pub(super) fn speaks_of_links(&self) -> bool {
        self.hints_at_links() && (self.has_stem(SURE_LINK_STEMS) || self.has_word(LINK_WORDS))
    }

    fn has_stem(&self, stems: &[&str]) -> bool {
        self.words.iter().any(|word| stems.iter().any(|stem| word.starts_with(stem)))
    }

    pub(super) fn is_harmless(&self) -> bool {
        (self.has_word(HARMLESS) || self.has_word(LOOSE_RELATIONS)) && !self.hints_at_links()
    }

    pub(super) fn is_loose_relation(&self) -> bool {
        self.has_word(LOOSE_RELATIONS) && !self.hints_at_links()
    }

    /// Whether its cells describe their jobs, whatever they look like. The last noun decides: a
    /// `Gate owner` is an owner, and a `Phase gate` is a gate.
    pub(super) fn describes_jobs(&self) -> bool {
        let is_filler = |word: &str| ["name", "names", "id", "no", "number", "s"].contains(&word);
        let noun = self.words.iter().map(String::as_str).rfind(|word| !is_filler(word));
        noun.is_some_and(|noun| HARMLESS.contains(&noun) || GROUPINGS.contains(&noun))
            && !self.hints_at_links()
    }

    /// Whether numbers under it measure or count something, and so are no ids.
    pub(super) fn names_an_amount(&self) -> bool {
        self.has_word(AMOUNTS) || self.key.starts_with("numberof") || self.is_harmless()
    }

    /// Whether it holds lags or kinds of link, which must not be dropped.
    pub(super) fn is_about_lags(&self) -> bool {
        self.has_word(&["lag", "lags"])
            || ["lagtime", "leadlag", "linktype", "dependencytype", "relationshiptype"]
                .contains(&&*self.key)
    }

    /// Its key without a word such as "id" or "task": `Source task ID` is `source`.
    fn end_name(&self) -> Cow<'_, str> {
        let is_filler =
            |word: &str| ["id", "task", "job", "node", "name", "key", "activity"].contains(&word);
        match &self.words[..] {
            [word] => word.into(),
            words => words.iter().map(String::as_str).filter(|word| !is_filler(word)).collect(),
        }
    }
}

/// The two among `headings` that name the ends of a link: the one that comes first, and the other.
pub(super) fn link_ends<'h>(headings: impl Iterator<Item = &'h Heading>) -> Option<[usize; 2]> {
    let names: Vec<Cow<str>> = headings.map(Heading::end_name).collect();
    let find = |end: &str| names.iter().position(|name| name == end);
    ENDS.iter().find_map(|&(first, second)| Some([find(first)?, find(second)?]))
}

/// The roles that a row of headers has by its names alone, which is how a header is told from data.
pub(super) struct Sketch {
    /// For each role that is there, its likeliest column.
    columns: Vec<(Role, usize)>,
    pub(super) has_link_ends: bool,
}

impl Sketch {
    pub(super) fn new(headers: &[&str], choices: &Choices) -> Self {
        let headings: Vec<Heading> = headers.iter().map(|header| Heading::new(header)).collect();
        Self::of_headings(headers.iter().copied().zip(&headings), choices)
    }

    /// As [`new`](Self::new), for headers that have been looked at already.
    pub(super) fn of_headings<'h>(
        headers: impl Iterator<Item = (&'h str, &'h Heading)> + Clone,
        choices: &Choices,
    ) -> Self {
        let mut claims = Vec::new();
        for (at, (header, heading)) in headers.clone().enumerate() {
            let chosen = choices.roles_of(header).next();
            let claim =
                chosen.map(|role| Claim { role, strength: Strength::Own, rank: 0 }).or_else(|| {
                    let claim = heading.claim().filter(|claim| !choices.settles(claim.role))?;
                    // A job may well be called "upstream", but hardly in another language's header.
                    let is_enough = claim.strength <= Strength::Vague
                        || claim.strength == Strength::Likely && !claim.role.is_link();
                    is_enough.then_some(claim)
                });
            claims.extend(claim.map(|claim| (claim, at)));
        }
        claims.sort_by_key(|(claim, _)| (claim.strength, claim.rank));
        let mut sketch = Self {
            columns: Vec::new(),
            has_link_ends: link_ends(headers.map(|(_, heading)| heading)).is_some(),
        };
        let (labels, others): (Vec<_>, Vec<_>) =
            claims.into_iter().partition(|(claim, _)| claim.role == Role::Label);
        for (claim, at) in others.into_iter().chain(labels) {
            // A label serves as the id if there is no other.
            let is_id = claim.role == Role::Label && sketch.column(Role::Id).is_none();
            let role = if is_id { Role::Id } else { claim.role };
            if sketch.column(role).is_none() {
                sketch.columns.push((role, at));
            }
        }
        sketch
    }

    pub(super) fn column(&self, role: Role) -> Option<usize> {
        self.columns.iter().find(|&&(own, _)| own == role).map(|&(_, at)| at)
    }

    pub(super) fn role_count(&self) -> usize {
        self.columns.len()
    }

    pub(super) fn has_links(&self) -> bool {
        self.has_link_ends || self.columns.iter().any(|(role, _)| role.is_link())
    }
}

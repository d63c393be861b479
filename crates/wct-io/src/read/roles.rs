//! What a column, or a key in JSON, is for.

use super::number::Unit;
use crate::text::nearest;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// What a job is called, and what links refer to.
    Id,
    /// A name to show beside the id.
    Label,
    /// How long a job takes.
    Duration,
    /// What each unit of time costs until a job ends.
    Weight,
    /// The time before which a job cannot start.
    Release,
    /// The jobs that a job waits for.
    Predecessors,
    /// The jobs that wait for a job.
    Successors,
}

/// The usual names of each role, the surest first. A label serves as the id if there is no other.
const NAMES: [(Role, &str); 7] = [
    (
        Role::Id,
        "id,jobid,taskid,tid,activityid,uid,uniqueid,key,issuekey,txid,no,nr,number,#,jobnr,jobno,taskno,code",
    ),
    (
        Role::Label,
        "label,job,task,name,jobname,taskname,activity,activityname,step,node,target,item,title,summary,jobs,tasks",
    ),
    (
        Role::Duration,
        "duration,dur,processingtime,runtime,time,estimate,estimatedtime,estimatedduration,effort,length,size,durations,p",
    ),
    (Role::Weight, "weight,value,importance,costofdelay,benefit,fee,priority,prio,weights,w"),
    (
        Role::Release,
        "release,releasedate,releasetime,notbefore,earlieststart,availablefrom,readytime,releases",
    ),
    (
        Role::Predecessors,
        "predecessors,predecessor,immediatepredecessors,immediatepredecessor,predecessorids,preds,pred,dependson,depends,\
         dependencies,dependency,deps,prerequisites,prerequisite,prereqs,requires,needs,after,blockedby,waitsfor,parents",
    ),
    (
        Role::Successors,
        "successors,successor,immediatesuccessors,succs,succ,dependents,before,blocks,children",
    ),
];

pub(super) const PRIORITY_NOTE: &str = "the priority is read as a weight: a larger number is more important. If 1 is your highest, turn the numbers round";

/// A header without case, spaces or punctuation, and the unit of time that it names.
#[derive(Clone)]
pub(super) struct Heading {
    pub(super) key: String,
    pub(super) unit: Option<Unit>,
}

impl Heading {
    pub(super) fn new(header: &str) -> Self {
        let lower = crate::text::shortened(header, 100).to_lowercase();
        let (main, aside) = lower.split_once(['(', '[']).unwrap_or((&lower, ""));
        let words = |text: &'_ str| {
            text.split(|c: char| !c.is_alphanumeric() && c != '#')
                .filter(|word| !word.is_empty())
                .map(String::from)
                .collect::<Vec<_>>()
        };
        let mut main = words(main);
        let mut unit = words(aside).iter().find_map(|word| Unit::parse(word));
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
        Self { key, unit }
    }

    /// Its role, and how far down that role's names it is. Columns of links may be numbered.
    pub(super) fn role(&self) -> Option<(Role, usize)> {
        NAMES.iter().find_map(|&(role, names)| {
            let key = if is_link(role) {
                self.key.trim_end_matches(|c: char| c.is_ascii_digit())
            } else {
                &self.key
            };
            Some((role, names.split(',').position(|name| name == key)?))
        })
    }

    /// The role whose name this is a slip for.
    pub(super) fn misspelt_role(&self) -> Option<Role> {
        let is_near = |names: &'static str| {
            let near = nearest(&self.key, names.split(',').take(3).filter(|name| name.len() > 5));
            near.is_some_and(|name| {
                name[..1] == self.key[..self.key.floor_char_boundary(1)]
                    && strsim::osa_distance(name, &self.key) <= 2
            })
        };
        NAMES[2..].iter().find(|(_, names)| is_near(names)).map(|entry| entry.0)
    }

    /// Whether it holds lags or kinds of link, which must not be dropped.
    pub(super) fn is_about_lags(&self) -> bool {
        ["lag", "lags", "lagtime", "leadlag", "linktype", "dependencytype", "relationshiptype"]
            .contains(&&*self.key)
    }
}

pub(super) fn is_link(role: Role) -> bool {
    matches!(role, Role::Predecessors | Role::Successors)
}

pub(super) fn role_name(role: Role) -> String {
    format!("{role:?}").to_lowercase()
}

/// The role of each header. Where two have the same, the surer name wins, except that all columns
/// of links count. `chosen` overrides the names.
pub(super) fn assign(headers: &[&str], chosen: &[(Role, String)]) -> Vec<Option<Role>> {
    let is_chosen = |role: Role| chosen.iter().any(|entry| entry.0 == role);
    let claim = |header: &&str| {
        let own = chosen.iter().find(|entry| {
            !entry.1.is_empty() && entry.1.trim().to_lowercase() == header.to_lowercase()
        });
        own.map(|entry| (entry.0, 0))
            .or_else(|| Heading::new(header).role().filter(|claim| !is_chosen(claim.0)))
    };
    let claims: Vec<_> = headers.iter().map(claim).collect();
    let mut roles: Vec<_> = claims
        .iter()
        .map(|claim| claim.map(|claim| claim.0).filter(|&role| is_link(role)))
        .collect();
    for (role, from) in [Role::Id, Role::Duration, Role::Weight, Role::Release]
        .map(|role| (role, role))
        .into_iter()
        .chain([(Role::Id, Role::Label), (Role::Label, Role::Label)])
    {
        let free = (0..claims.len())
            .filter(|&at| roles[at].is_none() && claims[at].is_some_and(|claim| claim.0 == from));
        if let Some(best) = free
            .min_by_key(|&at| claims[at].map(|claim| claim.1))
            .filter(|_| !roles.contains(&Some(role)))
        {
            roles[best] = Some(role);
        }
    }
    roles
}

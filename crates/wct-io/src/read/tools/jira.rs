//! The headers of Jira's exports.
//!
//! Each link has a column of its own, such as `Inward issue link (Blocks)`, which is repeated as
//! often as any issue needs. Estimates are in seconds.

use crate::read::roles::Role;
use crate::read::unit::Unit;

/// The name inside `Custom field (Story Points)`, or else the whole header.
pub(in crate::read) fn field_name(header: &str) -> &str {
    let inner = header.strip_prefix("Custom field (").and_then(|rest| rest.strip_suffix(')'));
    inner.unwrap_or(header)
}

/// Whether the words of a header name an inward link, and the link's type.
fn link(words: &[String]) -> Option<(bool, &str)> {
    match words {
        [side, issue, link, kind, ..]
            if issue == "issue" && link == "link" && (side == "inward" || side == "outward") =>
        {
            Some((side == "inward", kind))
        }
        _ => None,
    }
}

/// The inward side of "Blocks" is "is blocked by". Which way other types point is up to each site.
pub(in crate::read) fn link_role(words: &[String]) -> Option<Role> {
    let (is_inward, _) = link(words).filter(|&(_, kind)| kind == "blocks" || kind == "blocker")?;
    Some(if is_inward { Role::Predecessors } else { Role::Successors })
}

/// Whether it is one of Jira's own types of link that say nothing of order.
pub(in crate::read) fn is_loose_link(words: &[String]) -> bool {
    link(words)
        .is_some_and(|(_, kind)| ["relates", "related", "duplicate", "cloners"].contains(&kind))
}

/// The unit of the column with this key, among columns with the keys `all`.
pub(in crate::read) fn unit_of<'a>(
    key: &str,
    mut all: impl Iterator<Item = &'a str>,
) -> Option<Unit> {
    let is_time = ["originalestimate", "remainingestimate", "timespent"]
        .contains(&key.trim_start_matches('σ'));
    (is_time && all.any(|key| key == "issuekey")).then_some(Unit::Second)
}

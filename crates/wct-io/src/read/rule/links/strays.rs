//! The question about names in links that are no job's.

use super::namings::Naming;
use super::reading::Stray;
use crate::diagnostic::Log;
use crate::read::options::Reader;
use crate::read::rule::draft::Draft;
use crate::read::rule::part::Part;
use crate::setting::Flag;
use crate::text::{and_more, nearest, quoted};

/// An answer mends no more unknown names than this, and a range has no more jobs.
const MOST_MENDED: usize = 200;

/// Asks once for each column. `strays` are in the order of their columns.
pub(super) fn ask(
    draft: &Draft,
    part: &Part,
    strays: &[Stray],
    namings: &[Naming],
    reader: &Reader,
    log: &mut Log,
) {
    let table = &part.table;
    for strays in strays.chunk_by(|a, b| a.column == b.column) {
        let (Stray { name, column, at, .. }, first) = (&strays[0], quoted(&strays[0].name));
        if reader.skip_unknown_links {
            log.note(
                table
                    .note(format!("links to what is no job here, such as {first}, are left out"))
                    .assumed(),
            );
            continue;
        }
        let mut names = Vec::from_iter(strays.iter().map(|stray| stray.name.as_str()));
        names.sort_unstable();
        names.dedup();
        let mend = |name: &&str| Some(Flag::Replace.pair(name, meant(draft, name)?));
        let mut mended = Vec::from_iter(names.iter().take(MOST_MENDED).filter_map(mend));
        let mending = mended.first().map(|it| {
            format!("{} means {}{}", quoted(&it.key), quoted(&it.value), and_more(mended.len() - 1))
        });
        mended.extend((mended.len() < names.len()).then(|| Flag::SkipUnknownLinks.on()));

        let (header, more) = (table.spoken(*column), and_more(names.len() - 1));
        let message = format!("there is no job {first}{more}: what does {header} mean?");
        let question = (table.error_at(at.row, Some(*column), message).about(name))
            .answer_each(namings.iter().map(|it| (&it.text, [it.setting.clone()])))
            .answer_each(mending.zip(Some(mended)))
            .answer("such jobs are done, or are elsewhere", [Flag::SkipUnknownLinks.on()])
            .answer("the column holds no links", table.ignoring(*column));
        log.ask(question);
    }
}

/// The ids that `name` may stand for: as a range, as a list with other joints or none, as the end of an
/// address, or by a slip.
fn meant(draft: &Draft, name: &str) -> Option<String> {
    let find = |name: &str| draft.ids.find(name.trim());
    let range = || {
        let joints = name.match_indices(['-', '–', '~']).chain(name.match_indices(".."));
        let ends =
            |(at, joint): (usize, &str)| find(&name[..at]).zip(find(&name[at + joint.len()..]));
        let is_short =
            |&(first, last): &(u32, u32)| first < last && last - first < MOST_MENDED as u32;
        joints.filter_map(ends).find(is_short).map(|(first, last)| Vec::from_iter(first..=last))
    };
    let joined_by = |joints: &[char]| {
        let ids: Option<Vec<u32>> =
            name.split(joints).filter(|it| !it.is_empty()).map(find).collect();
        ids.filter(|ids| !ids.is_empty())
    };
    let letters =
        || name.chars().map(|c| find(&c.to_string()).filter(|_| c.is_alphabetic())).collect();
    let mut numbers = name.split(|c: char| !c.is_ascii_digit()).filter(|it| !it.is_empty());
    let number = || Some(vec![find(numbers.next()?)?]);
    let ids = range()
        .or_else(|| joined_by(&['/', '+', '&', '-', '>']))
        .or_else(|| joined_by(&['.']))
        .or_else(|| Some(vec![find(name.rsplit_once('/')?.1)?]))
        .or_else(letters)
        .or_else(number);
    let slip = || nearest(name, draft.names()).filter(|_| name.parse::<f64>().is_err());
    let list = ids.map(|ids| Vec::from_iter(ids.into_iter().map(|it| draft.ids.of(it))).join(", "));
    list.or_else(|| slip().map(String::from))
}

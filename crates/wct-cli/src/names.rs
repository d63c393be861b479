//! Splits the lists of `--done` and `--running`. Names may hold separators, so a list is split only
//! as far as it must be. Linear in the list.

use wct_io::Jobs;

const SEPARATORS: [char; 3] = [',', ';', '\n'];

/// The names in a list such as `design,review`.
pub(crate) fn done<'a>(jobs: &Jobs, list: &'a str) -> Vec<&'a str> {
    let is_known = |name| jobs.get(name).is_some() || jobs.is_left_out(name);
    if is_known(list) {
        return vec![list];
    }
    let mut names = Vec::new();
    for item in list.split(SEPARATORS).map(str::trim).filter(|item| !item.is_empty()) {
        // If no word is known either, the whole item is the name that was meant.
        if is_known(item) || !item.split_whitespace().any(is_known) {
            names.push(item);
        } else {
            names.extend(item.split_whitespace());
        }
    }
    names
}

/// The names and times in a list such as `build=90 min,test=1,5`, or else an item without a time.
pub(crate) fn running<'a>(jobs: &Jobs, list: &'a str) -> Result<Vec<(&'a str, &'a str)>, &'a str> {
    if let Some(only) = list.rsplit_once('=').filter(|(name, _)| jobs.get(name).is_some()) {
        return Ok(vec![only]);
    }
    let mut items: Vec<std::ops::Range<usize>> = Vec::new();
    let mut start = 0;
    for piece in list.split(SEPARATORS) {
        let end = start + piece.len();
        let is_rest_of_a_number = list[..start].ends_with(',')
            && piece.starts_with(|c: char| c.is_ascii_digit())
            && !piece.contains('=');
        match items.last_mut() {
            Some(last) if is_rest_of_a_number => last.end = end,
            _ if piece.trim().is_empty() => {}
            _ => items.push(start..end),
        }
        start = end + 1;
    }
    let split =
        |item: &'a str| item.rsplit_once('=').map(|(name, time)| (name.trim(), time)).ok_or(item);
    items.into_iter().map(|range| split(&list[range])).collect()
}

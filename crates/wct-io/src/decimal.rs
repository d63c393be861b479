//! Exact numbers in the files' and the messages' terms.

use wct::Decimal;

/// Why text is not a number of the kind that is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unreadable {
    Malformed,
    Negative,
    TooLarge,
}

/// `number` as a count of 10^-`places`, rounded.
pub(crate) fn count(number: Decimal, places: i32) -> Result<u128, Unreadable> {
    match number.in_places(places) {
        _ if number.signum() < 0 => Err(Unreadable::Negative),
        i128::MAX => Err(Unreadable::TooLarge),
        count => Ok(count.unsigned_abs()),
    }
}

pub(crate) trait Grouped {
    /// With commas between thousands.
    fn grouped(self) -> String;
}

impl Grouped for Decimal {
    fn grouped(self) -> String {
        let mut text = self.to_string();
        let (first, point) = (usize::from(self.signum() < 0), text.find('.').unwrap_or(text.len()));
        let gaps = (first + 1..point).rev().filter(|at| (point - at).is_multiple_of(3));
        gaps.for_each(|at| text.insert(at, ','));
        text
    }
}

#[test]
fn thousands_are_grouped() {
    let numbers = [(0, 2), (5, 3), (-123_456, 0), (1_234_567_050, 3), (12, -3)];
    let shown = numbers.map(|(digits, places)| Decimal::new(digits, places).grouped());
    assert_eq!(shown, ["0", "0.005", "-123,456", "1,234,567.05", "12,000"]);
}

//! Units of time.

use wct::Decimal;

use super::words;

/// A unit of time, from the shortest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Unit {
    Nanosecond,
    Microsecond,
    Millisecond,
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Month,
}

impl Unit {
    pub(super) const ALL: [Self; 9] = [
        Self::Nanosecond,
        Self::Microsecond,
        Self::Millisecond,
        Self::Second,
        Self::Minute,
        Self::Hour,
        Self::Day,
        Self::Week,
        Self::Month,
    ];

    pub(super) fn parse(word: &str) -> Option<Self> {
        Self::ALL.get(words::TIME_UNIT.line(word)?).copied()
    }

    /// As [`parse`](Self::parse), or in another language. That is only safe beside a number or in
    /// brackets: a `Tag` is a German day.
    pub(super) fn parse_any_language(word: &str) -> Option<Self> {
        let translated =
            || Self::ALL.get(Self::Second as usize + words::TRANSLATED_UNIT.line(word)?);
        Self::parse(word).or_else(|| translated().copied())
    }

    pub(super) fn name(self) -> &'static str {
        ["ns", "µs", "ms", "s", "min", "h", "days", "weeks", "months"][self as usize]
    }

    /// Such as `1 day` or `90 min`.
    pub(super) fn counted(self, value: Decimal) -> String {
        let is_singular = self >= Self::Day && value == Decimal::new(1, 0);
        format!(
            "{value} {}",
            if is_singular { self.name().trim_end_matches('s') } else { self.name() }
        )
    }

    /// A unit such as `edays`, which is how MS Project writes elapsed time, as a multiple of a
    /// unit of the clock.
    pub(super) fn parse_elapsed(word: &str) -> Option<(Self, u32)> {
        Some(match Self::parse(word.strip_prefix(['e', 'E'])?)? {
            Self::Day => (Self::Hour, 24),
            Self::Week => (Self::Hour, 7 * 24),
            Self::Month => (Self::Hour, 30 * 24),
            shorter => (shorter, 1),
        })
    }

    /// Each unit is a whole number of any shorter one.
    pub(super) fn nanoseconds(self, hours_per_day: u8) -> u128 {
        let steps = [
            1000,
            1000,
            1000,
            60,
            60,
            hours_per_day.into(),
            if hours_per_day == 24 { 7 } else { 5 },
            4,
        ];
        steps[..self as usize].iter().product()
    }
}

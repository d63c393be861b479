//! Units of time.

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
        Some(match &*word.to_lowercase() {
            "ns" | "nanosecond" | "nanoseconds" => Self::Nanosecond,
            "us" | "µs" | "μs" | "microsecond" | "microseconds" => Self::Microsecond,
            "ms" | "msec" | "millis" | "millisecond" | "milliseconds" => Self::Millisecond,
            "s" | "sec" | "secs" | "second" | "seconds" => Self::Second,
            "m" | "min" | "mins" | "minute" | "minutes" => Self::Minute,
            "h" | "hr" | "hrs" | "hour" | "hours" => Self::Hour,
            "d" | "dy" | "dys" | "day" | "days" => Self::Day,
            "w" | "wk" | "wks" | "week" | "weeks" => Self::Week,
            "mo" | "mon" | "mons" | "month" | "months" => Self::Month,
            _ => return None,
        })
    }

    /// As [`parse`](Self::parse), or as MS Project writes it in another language. That is only safe
    /// beside a number or in brackets: a `Tag` is a German day.
    pub(super) fn parse_any_language(word: &str) -> Option<Self> {
        #[rustfmt::skip]
        const WORDS: &[(Unit, &[&str])] = &[
            (Unit::Second, &["sek", "sekunden", "secondes", "segundos", "secondi", "сек", "秒"]),
            (Unit::Minute, &["minuten", "minuto", "minutos", "minuti", "мин", "分", "分钟"]),
            (Unit::Hour, &[
                "std", "stunde", "stunden", "heure", "heures", "hora", "horas", "ora", "ore", "uur", "ч",
                "час", "часа", "часов", "小时", "時間",
            ]),
            (Unit::Day, &[
                "tag", "tage", "jour", "jours", "día", "días", "dia", "dias", "giorno", "giorni", "dag",
                "dagen", "день", "дня", "дней", "天", "日",
            ]),
            (Unit::Week, &[
                "woche", "wochen", "semaine", "semaines", "semana", "semanas", "sem", "settimana",
                "settimane", "weken", "нед", "周", "週",
            ]),
            (Unit::Month, &["monat", "monate", "mois", "mes", "mês", "meses", "mese", "mesi", "мес"]),
        ];
        Self::parse(word).or_else(|| {
            let word = word.to_lowercase();
            WORDS.iter().find(|(_, words)| words.contains(&&*word)).map(|&(unit, _)| unit)
        })
    }

    pub(super) fn name(self) -> &'static str {
        ["ns", "µs", "ms", "s", "min", "h", "days", "weeks", "months"][self as usize]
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

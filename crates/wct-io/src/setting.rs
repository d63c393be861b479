//! An option of the reader, as data. The command, Python and the answers to questions all use it.

use crate::text::printable;

/// What an option takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    /// Nothing: it is a switch.
    Nothing,
    /// A value. A later one replaces it.
    Value,
    /// A value. It may be given several times.
    Values,
    /// `KEY=VALUE`. It may be given several times.
    Pairs,
}

macro_rules! flags {
    ($($flag:ident $name:literal $takes:ident $value:literal $help:literal;)*) => {
        /// An option of the reader.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Flag {
            $(#[doc = concat!("`--", $name, " ", $value, "`. ", $help, ".")] $flag,)*
        }

        impl Flag {
            /// Every option.
            pub const ALL: &[Self] = &[$(Self::$flag),*];
            const FACTS: &[(&str, Takes, &str, &str)] = &[$(($name, Takes::$takes, $value, $help)),*];
        }
    };
}

flags! {
    InputFormat "input-format" Value "FORMAT"
        "The kind of file: csv, tsv, xlsx, dot, json, edges, psplib or patterson";
    Sheet "sheet" Value "NAME" "The sheet of a workbook, by name or number";
    Join "join" Values "TABLE" "Also read this sheet or further table: more jobs, or more of their numbers";
    SkipTable "skip-table" Values "TABLE" "Leave out this sheet or further table";
    HeaderLine "header-line" Value "N" "The line of a table's header, or 0 if it has none";
    LastRow "last-row" Value "N" "The last row of the table";
    Spill "spill" Value "HEADER" "The column that holds separators without quotes";
    Column "column" Pairs "ROLE=HEADER"
        "Give a column a role, by its header or as #2; with no header, say that none has it";
    RowNumbers "row-numbers" Value "FIRST"
        "The ids are row numbers, counted from FIRST; as in 1+blank, blank rows count too";
    SkipRows "skip-rows" Values "ROWS" "These rows, such as 4,7-9, are no work";
    KeepRows "keep-rows" Values "ROWS" "These rows are jobs, whatever they look like";
    SummaryRows "summary-rows" Values "ROWS" "Each of these rows is a summary of those below it";
    Status "status" Pairs "WORD=done|open" "What a status means";
    Priorities "priorities" Pairs "WORD=WEIGHT" "Weights for priorities, like High=3,Low=1 or 1=3,2=2,3=1";
    Weight "weight" Pairs "PATTERN=N"
        "The weight of the jobs whose id or label matches, as in '*_test=10'. Others weigh 0 if they have none";
    Replace "replace" Pairs "TEXT=NEW" "Read a number or a link as if it said NEW";
    DefaultDuration "default-duration" Value "DURATION" "The duration of jobs that have none";
    DefaultWeight "default-weight" Value "WEIGHT" "The weight of jobs that have none";
    TimeUnit "time-unit" Value "UNIT" "The unit of times that have none, and of the first part of 1:30";
    HoursPerDay "hours-per-day" Value "HOURS" "The hours in a day. A week is 5 days, or 7 if this is 24";
    DecimalMark "decimal-mark" Value "MARK" "Whether the point or the comma of 1.234 and 1,234 is decimal";
    AllowRounding "allow-rounding" Nothing "" "Round numbers that are too small beside the others";
    ForwardEdges "forward-edges" Nothing "" "Read a -> b as \"a comes first\"";
    ReverseEdges "reverse-edges" Nothing "" "Read a -> b as \"a needs b\"";
    LinkKind "link-kind" Pairs "KIND=forward|reverse|none" "What links of this kind mean";
    IgnoreLags "ignore-lags" Nothing "" "Read each link as finish-to-start with no lag";
    SkipUnknownLinks "skip-unknown-links" Nothing ""
        "Leave out links to ids that are no jobs, such as issues outside an export";
}

impl Flag {
    /// Its name on the command line, without the dashes.
    pub fn name(self) -> &'static str {
        Self::FACTS[self as usize].0
    }

    /// What it takes.
    pub fn takes(self) -> Takes {
        Self::FACTS[self as usize].1
    }

    /// How its value is shown in help.
    pub fn value_name(self) -> &'static str {
        Self::FACTS[self as usize].2
    }

    /// What it does, in one line.
    pub fn help(self) -> &'static str {
        Self::FACTS[self as usize].3
    }

    /// The switch.
    pub fn on(self) -> Setting {
        self.with("")
    }

    /// The option with a value.
    pub fn with(self, value: impl ToString) -> Setting {
        self.pair("", value)
    }

    /// The option with a key and a value.
    pub fn pair(self, key: impl ToString, value: impl ToString) -> Setting {
        Setting { flag: self, key: key.to_string(), value: value.to_string() }
    }

    /// The settings that `argument` stands for, after this option on the command line. `None` if it
    /// should be a pair, and is not.
    pub fn parse(self, argument: &str) -> Option<Vec<Setting>> {
        let pair = |(key, value)| self.pair(key, value);
        match self {
            _ if self.takes() != Takes::Pairs => Some(vec![self.with(argument)]),
            Self::Column => argument.split_once('=').map(|it| vec![pair(it)]),
            Self::Priorities => {
                let (mut settings, mut rest) = (Vec::new(), argument);
                while !rest.is_empty() {
                    let (word, after) = rest.split_once('=')?;
                    let (weight, after) = after.split_once(',').unwrap_or((after, ""));
                    settings.push(pair((word, weight)));
                    rest = after;
                }
                Some(settings)
            }
            _ => argument.rsplit_once('=').map(|it| vec![pair(it)]),
        }
    }
}

/// An option with its value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setting {
    /// The option.
    pub flag: Flag,
    /// Empty, unless the option takes pairs.
    pub key: String,
    /// Empty for a switch.
    pub value: String,
}

impl Setting {
    /// The arguments that give `settings` on the command line.
    pub fn arguments(settings: &[Self]) -> Vec<String> {
        let mut arguments = Vec::new();
        let are_one = |a: &Self, b: &Self| a.flag == Flag::Priorities && b.flag == a.flag;
        for same in settings.chunk_by(are_one) {
            let Self { flag, value, .. } = &same[0];
            arguments.push(format!("--{}", flag.name()));
            let pairs = same.iter().map(|it| format!("{}={}", it.key, it.value));
            match flag.takes() {
                Takes::Nothing => {}
                Takes::Pairs => arguments.push(Vec::from_iter(pairs).join(",")),
                _ => arguments.push(value.clone()),
            }
        }
        arguments
    }

    /// Those arguments as they are typed in a shell, and safe to show.
    pub fn typed(settings: &[Self]) -> String {
        let quote = |argument: &String| {
            let is_plain = |c: char| c.is_alphanumeric() || "_-.,:=+".contains(c);
            if argument.chars().all(is_plain) && !argument.is_empty() {
                argument.clone()
            } else {
                format!("'{}'", printable(argument).replace('\'', r"'\''"))
            }
        };
        Vec::from_iter(Self::arguments(settings).iter().map(quote)).join(" ")
    }
}

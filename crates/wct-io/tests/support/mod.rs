//! Reads a file, and says in one line what came of it.
#![allow(dead_code, reason = "each test target uses a part")]

use std::fmt::Write;

use wct_io::{Flag, Jobs, ReadError, Reader, Setting, Source, Takes};

/// Any answer must lead to a plan within this many further rounds.
const MOST_ROUNDS: usize = 4;

/// A file, and how it is read.
#[derive(Clone)]
pub(crate) struct Case {
    source: Source,
    reader: Reader,
}

pub(crate) fn read(content: impl Into<Vec<u8>>) -> Case {
    read_named("file", content)
}

pub(crate) fn read_named(name: &str, content: impl Into<Vec<u8>>) -> Case {
    Case { source: Source::new(name, content), reader: Reader::new() }
}

/// The settings of options such as `--column weight=Due fee --ignore-lags`, with no quotes.
pub(crate) fn settings(options: &str) -> Vec<Setting> {
    let parse = |option: &str| {
        let (name, argument) = option.split_once(' ').unwrap_or((option, ""));
        let flag = Flag::ALL.iter().find(|flag| flag.name() == name).expect(name);
        assert_eq!(flag.takes() == Takes::Nothing, argument.is_empty(), "{option}");
        flag.parse(argument).expect(option)
    };
    format!(" {options}").split(" --").skip(1).flat_map(parse).collect()
}

/// Each job as `id:duration*weight@release<predecessor,predecessor`, without the parts that have
/// their defaults.
pub(crate) fn summary(jobs: &Jobs) -> String {
    let (instance, mut parts) = (jobs.instance(), Vec::new());
    for job in instance.jobs() {
        let time = |value: u64| value as f64 / 10_f64.powi(jobs.scale().time_places);
        let weight = instance.weight(job) as f64 / 10_f64.powi(jobs.scale().weight_places);
        let mut part = jobs.id(job).to_owned();
        let numbers = [
            (':', time(instance.duration(job)), 1.0),
            ('*', weight, 1.0),
            ('@', time(instance.release(job)), 0.0),
        ];
        for (mark, value, _) in numbers.into_iter().filter(|(_, value, default)| value != default) {
            write!(part, "{mark}{value}").unwrap();
        }
        let mut before = Vec::from_iter(instance.predecessors(job).iter().map(|&job| jobs.id(job)));
        before.sort_unstable();
        if !before.is_empty() {
            write!(part, "<{}", before.join(",")).unwrap();
        }
        parts.push(part);
    }
    parts.join(" ")
}

impl Case {
    pub(crate) fn with(self, options: &str) -> Self {
        self.with_settings(&settings(options))
    }

    fn with_settings(self, settings: &[Setting]) -> Self {
        Self { reader: self.reader.with(settings).unwrap(), ..self }
    }

    /// With its numbers in `table`.
    pub(crate) fn beside(self, table: impl Into<Vec<u8>>) -> Self {
        Self { reader: self.reader.job_table(Source::new("times", table)), ..self }
    }

    pub(crate) fn on_machines(self, machines: usize) -> Self {
        Self { reader: self.reader.machines(machines), ..self }
    }

    pub(crate) fn result(&self) -> Result<Jobs, ReadError> {
        self.reader.read(self.source.clone())
    }

    #[track_caller]
    pub(crate) fn jobs(&self) -> Jobs {
        self.result().unwrap_or_else(|error| panic!("{error}"))
    }

    /// The errors and questions, or the notes and the jobs.
    pub(crate) fn said(&self) -> String {
        match self.result() {
            Ok(jobs) => {
                let notes = String::from_iter(jobs.notes().iter().map(|note| format!("{note}\n")));
                format!("{notes}{}\n", summary(&jobs))
            }
            Err(error) => format!("{error}\n"),
        }
    }

    /// It gives these jobs.
    #[track_caller]
    pub(crate) fn is(self, expected: &str) -> Self {
        assert_eq!(summary(&self.jobs()), expected, "{}", self.said());
        self
    }

    /// It has a note with these words.
    #[track_caller]
    pub(crate) fn notes(self, words: &str) -> Self {
        let has_them = self.jobs().notes().iter().any(|note| note.to_string().contains(words));
        assert!(has_them, "{}", self.said());
        self
    }

    /// It is refused, with an error that has these words.
    #[track_caller]
    pub(crate) fn stops(self, words: &str) -> Self {
        assert!(self.result().is_err() && self.said().contains(words), "{}", self.said());
        self
    }

    /// It gets a question with these words, and each of its answers leads to a plan.
    #[track_caller]
    pub(crate) fn asks(self, words: &str) -> Self {
        let Err(error) = self.result() else { panic!("nothing is asked:\n{}", self.said()) };
        let question = error.questions().find(|it| it.message().contains(words));
        for answer in question.unwrap_or_else(|| panic!("{error}")).answers() {
            let next = self.clone().with_settings(&answer.settings);
            assert!(next.can_end(MOST_ROUNDS), "a dead end after {answer:?}:\n{}", next.said());
        }
        self
    }

    /// Takes the answer that has just these options.
    #[track_caller]
    pub(crate) fn answer(self, options: &str) -> Self {
        let Err(error) = self.result() else { panic!("nothing is asked:\n{}", self.said()) };
        let wanted = settings(options);
        let mut answers = error.questions().flat_map(|question| question.answers());
        assert!(answers.any(|answer| answer.settings == wanted), "{error}");
        self.with_settings(&wanted)
    }

    /// Whether some answers to the first question of each round give a plan or a cycle.
    fn can_end(&self, rounds: usize) -> bool {
        let Err(error) = self.result() else { return true };
        // A wrong direction may well close a cycle.
        if !error.cycle_ids().is_empty() {
            return true;
        }
        let answers = error.questions().next().map(|it| it.answers()).unwrap_or_default();
        rounds > 0
            && answers.iter().any(|it| self.clone().with_settings(&it.settings).can_end(rounds - 1))
    }
}

/// Makes one test of each `name: expression`.
#[allow(unused_macros)]
macro_rules! cases {
    ($($name:ident: $case:expr;)*) => {$(
        #[test]
        fn $name() {
            $case;
        }
    )*};
}
#[allow(unused_imports)]
pub(crate) use cases;

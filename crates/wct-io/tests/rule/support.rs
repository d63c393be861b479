//! Reads a file, and says in one line what came of it.

use std::fmt::Write;

use wct_io::{Jobs, ReadError, Reader, Severity, Source};

pub(crate) struct Outcome(pub(crate) Result<Jobs, ReadError>);

pub(crate) fn read(content: &str) -> Outcome {
    read_with(Reader::new(), content)
}

pub(crate) fn read_with(reader: Reader, content: impl Into<Vec<u8>>) -> Outcome {
    Outcome(reader.read(Source::new("file", content)))
}

/// A reader with these choices of columns, each like `weight=fee`.
pub(crate) fn columns(choices: &[&str]) -> Reader {
    choices.iter().fold(Reader::new(), |reader, choice| {
        let (role, header) = choice.split_once('=').unwrap();
        reader.column(role.parse().unwrap(), header)
    })
}

/// A reader that takes its numbers from `table`.
pub(crate) fn beside(table: &str) -> Reader {
    Reader::new().job_table(Source::new("times", table))
}

/// Each job as `id:duration*weight@release<predecessor,predecessor`, without the parts that have
/// their defaults.
pub(crate) fn summary(jobs: &Jobs) -> String {
    let (instance, mut parts) = (jobs.instance(), Vec::new());
    for job in instance.jobs() {
        let time = |value: u64| value as f64 / 10_f64.powi(jobs.scale().time_places);
        let weight = jobs.instance().weight(job) as f64 / 10_f64.powi(jobs.scale().weight_places);
        let mut part = jobs.id(job).to_owned();
        let numbers = [
            (':', time(instance.duration(job)), 1.0),
            ('*', weight, 1.0),
            ('@', time(instance.release(job)), 0.0),
        ];
        for (mark, value, _) in numbers.into_iter().filter(|(_, value, default)| value != default) {
            write!(part, "{mark}{value}").unwrap();
        }
        let mut before: Vec<_> =
            instance.predecessors(job).iter().map(|&job| jobs.id(job)).collect();
        before.sort_unstable();
        if !before.is_empty() {
            write!(part, "<{}", before.join(",")).unwrap();
        }
        parts.push(part);
    }
    parts.join(" ")
}

impl Outcome {
    #[track_caller]
    pub(crate) fn jobs(&self) -> &Jobs {
        self.0.as_ref().unwrap_or_else(|error| panic!("{error}"))
    }

    /// The error, or all notes and warnings.
    pub(crate) fn said(&self) -> String {
        match &self.0 {
            Ok(jobs) => jobs.notes().iter().map(|note| format!("{note}\n")).collect(),
            Err(error) => format!("{error}\n"),
        }
    }

    fn warnings(&self) -> String {
        let warnings =
            self.jobs().notes().iter().filter(|note| note.severity() == Severity::Warning);
        warnings.map(|warning| format!("{warning}\n")).collect()
    }

    /// It gives these jobs, with no warning.
    #[track_caller]
    pub(crate) fn is(self, expected: &str) -> Self {
        assert_eq!(summary(self.jobs()), expected, "{}", self.said());
        assert_eq!(self.warnings(), "");
        self
    }

    /// It gives these jobs, with a warning that has these words.
    #[track_caller]
    pub(crate) fn warns(self, expected: &str, words: &str) -> Self {
        assert_eq!(summary(self.jobs()), expected, "{}", self.said());
        assert!(self.warnings().contains(words), "{}", self.said());
        self
    }

    /// It is refused, with an error that has these words.
    #[track_caller]
    pub(crate) fn stops(self, words: &str) -> Self {
        if let Ok(jobs) = &self.0 {
            panic!("it is read as {}\n{}", summary(jobs), self.said());
        }
        assert!(self.said().contains(words), "{}", self.said());
        self
    }
}

/// Makes one test of each `name: expression`.
macro_rules! cases {
    ($($name:ident: $case:expr;)*) => {$(
        #[test]
        fn $name() {
            $case;
        }
    )*};
}
pub(crate) use cases;

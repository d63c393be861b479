//! Each command: read, compute, write.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use clap::CommandFactory;
use wct::{Cancel, Solver, Workspace};
use wct_io::{Jobs, OutputFormat, Writer, write_report};

use crate::args::{Cli, Command, Common, Replan, Search};
use crate::failure::Failure;
use crate::input::{self, is_standard};
use crate::output::{self, Out};
use crate::terminal::{self, ProgressLine};

/// More threads than this only cost memory.
const MOST_THREADS: usize = 512;

/// Runs a command. False if it rejects an answer.
pub(crate) fn run(command: &Command, common: &Common) -> Result<bool, Failure> {
    check_paths(command, common)?;
    if let Some(threads) = common.threads {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads.min(MOST_THREADS)).build_global();
        pool.map_err(|error| Failure::Other(format!("cannot start the threads: {error}")))?;
    }
    let mut run =
        Run { common, clock: Instant::now(), reading: Duration::ZERO, solving: Duration::ZERO };
    let mut is_accepted = true;
    match command {
        Command::Solve { file, search, replan, report } => {
            run.solve(file, search, replan, report.as_deref())?
        }
        Command::Decompose { file, certificate } => run.decompose(file, *certificate)?,
        Command::Check { file, answer, search, done } => {
            is_accepted = run.check(file, answer, search, done)?
        }
        Command::Explain { file, job, search, replan } => run.explain(file, job, search, replan)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "wct", &mut script);
            output::write(run.common.target(), |out| out.write_all(&script))?;
        }
    }
    if common.timings {
        let [read, solve] = [run.reading, run.solving].map(|time| time.as_secs_f64());
        terminal::say(format_args!(
            r#"{{"read_seconds": {read:.6}, "solve_seconds": {solve:.6}}}"#
        ));
    }
    Ok(is_accepted)
}

impl Common {
    /// The file that takes the result, unless it goes to standard output.
    fn target(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_standard(path))
    }
}

/// An earlier answer may be replaced by the new one. No other input may be overwritten.
fn check_paths(command: &Command, common: &Common) -> Result<(), Failure> {
    let (file, answer, earlier, report) = match command {
        Command::Solve { file, replan, report, .. } => {
            (file, None, replan.start_from.as_deref(), report.as_deref())
        }
        Command::Explain { file, replan, .. } => (file, replan.start_from.as_deref(), None, None),
        Command::Check { file, answer, .. } => (file, Some(&**answer), None, None),
        Command::Decompose { file, .. } => (file, None, None, None),
        Command::Completions { .. } => return Ok(()),
    };
    let mut inputs: Vec<&Path> =
        [Some(&**file), answer, common.jobs.as_deref()].into_iter().flatten().collect();
    let target = common.target();
    target.map_or(Ok(()), |target| output::check_target(target, &inputs))?;
    inputs.extend(earlier);
    report.map_or(Ok(()), |report| output::check_target(report, &inputs))?;
    if inputs.iter().filter(|path| is_standard(path)).count() > 1 {
        return Err(Failure::Other("only one file can come from standard input".into()));
    }
    if target.zip(report).is_some_and(|(a, b)| output::resolved(a) == output::resolved(b)) {
        return Err(Failure::Other("--output and --report name the same file".into()));
    }
    Ok(())
}

struct Run<'a> {
    common: &'a Common,
    clock: Instant,
    reading: Duration,
    solving: Duration,
}

impl Run<'_> {
    fn solve(
        &mut self,
        file: &Path,
        search: &Search,
        replan: &Replan,
        report: Option<&Path>,
    ) -> Result<(), Failure> {
        let jobs = input::jobs(file, &replan.done, self.common)?;
        let (solution, cancel) = self.search(&jobs, search, replan, |solver| solver.solve())?;
        if cancel.is_cancelled() {
            terminal::say("note: interrupted; this is the best schedule so far");
        } else if let Some(gap) = search.gap.filter(|&gap| 100.0 * solution.gap() > gap) {
            terminal::say(format_args!(
                "note: the gap is still above {gap}%; --time-limit allows a longer search"
            ));
        }
        if !solution.decomposition().is_finished() {
            terminal::say(
                "note: the decomposition was cut short, so blocks and priorities are coarse",
            );
        }
        if report.is_some() {
            output::write(report, |out| write_report(out, &jobs, &solution, search.machines))?;
        }
        self.write(&jobs, self.format(), |writer, out| writer.solution(out, &solution))
    }

    fn decompose(&mut self, file: &Path, certificate: bool) -> Result<(), Failure> {
        let format = if certificate {
            Some(self.format().unwrap_or(OutputFormat::Json))
        } else {
            self.format()
        };
        if certificate && format != Some(OutputFormat::Json) {
            return Err(Failure::Other(
                "a certificate can only be written as JSON; add --format json".into(),
            ));
        }
        let jobs = input::jobs(file, &[], self.common)?;
        if jobs.instance().has_releases() {
            terminal::say(
                "note: release dates play no part in the blocks; the bound holds with them too",
            );
        }
        self.reading = self.lap();
        let mut workspace = Workspace::new().engine(self.common.engine.into());
        tracing::info_span!("decompose").in_scope(|| _ = workspace.decompose(jobs.instance()));
        let blocks = workspace.into_decomposition();
        let flows = certificate.then(|| {
            tracing::info_span!("certify").in_scope(|| blocks.certificate(jobs.instance()))
        });
        self.solving = self.lap();
        self.write(&jobs, format, |writer, out| {
            writer.decomposition(out, &blocks, flows.as_deref())
        })
    }

    fn check(
        &mut self,
        file: &Path,
        answer: &Path,
        search: &Search,
        done: &[String],
    ) -> Result<bool, Failure> {
        let jobs = input::jobs(file, done, self.common)?;
        let answer = input::answer(answer, &jobs)?;
        self.reading = self.lap();
        let verdict = answer.check(search.machines, |solver| self.configure(solver, search))?;
        self.solving = self.lap();
        self.write(&jobs, self.format(), |writer, out| writer.verdict(out, &verdict))?;
        Ok(verdict.is_valid())
    }

    fn explain(
        &mut self,
        file: &Path,
        job: &str,
        search: &Search,
        replan: &Replan,
    ) -> Result<(), Failure> {
        let jobs = input::jobs(file, &replan.done, self.common)?;
        let job = jobs.find(job)?;
        let (explanation, _) = self.search(&jobs, search, replan, |solver| solver.explain(job))?;
        self.write(&jobs, self.format(), |writer, out| writer.explanation(out, &explanation))
    }

    /// Runs a solver with progress, Ctrl-C and any earlier answer.
    fn search<T>(
        &mut self,
        jobs: &Jobs,
        search: &Search,
        replan: &Replan,
        run: impl FnOnce(Solver) -> Result<T, wct::SolveError>,
    ) -> Result<(T, Cancel), Failure> {
        let earlier = replan
            .start_from
            .as_deref()
            .map(|path| input::earlier_order(path, jobs))
            .transpose()?;
        let (cancel, line) =
            (terminal::cancel_on_interrupt(), ProgressLine::new(self.common.verbose == 0));
        self.reading = self.lap();
        let solver = self.configure(Solver::new(jobs.instance()), search).cancel_on(&cancel);
        let solver = earlier.into_iter().fold(solver, Solver::start_from);
        let result = run(solver.on_progress(|progress| line.update(jobs, progress)))?;
        self.solving = self.lap();
        Ok((result, cancel))
    }

    fn configure<'s>(&self, solver: Solver<'s>, search: &Search) -> Solver<'s> {
        let solver =
            solver.machines(search.machines).seed(search.seed).engine(self.common.engine.into());
        let solver = search
            .time_limit
            .into_iter()
            .fold(solver.gap(search.gap.unwrap_or(0.0) / 100.0), Solver::time_limit);
        if search.fast { solver.fast() } else { solver }
    }

    fn lap(&mut self) -> Duration {
        std::mem::replace(&mut self.clock, Instant::now()).elapsed()
    }

    /// The format that was asked for, outright or by the name of the output.
    fn format(&self) -> Option<OutputFormat> {
        self.common.format.map(Into::into).or_else(|| {
            match &*self.common.target()?.extension()?.to_str()?.to_lowercase() {
                "json" => Some(OutputFormat::Json),
                "csv" => Some(OutputFormat::Csv),
                _ => None,
            }
        })
    }

    fn write(
        &self,
        jobs: &Jobs,
        format: Option<OutputFormat>,
        content: impl FnOnce(Writer, &mut Out) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let is_shown = self.common.target().is_none();
        let writer = Writer::new(jobs, format.unwrap_or(OutputFormat::Table))
            .all_rows(self.common.all || !is_shown)
            .colour(is_shown && terminal::has_colour(&io::stdout()))
            .terminal(is_shown && io::stdout().is_terminal());
        output::write(self.common.target(), |out| content(writer, out))
    }
}

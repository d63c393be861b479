//! Each command: read, compute, write.

use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use clap::CommandFactory;
use wct::{BestClosure, Budget, Cancel, Chunks, Error, Solver, Workspace};
use wct_io::{Diagnostic, Jobs, OutputFormat, Writer, write_report};

use crate::args::{Cli, Command, Common, Present, Replan, Search, Wanted};
use crate::failure::Failure;
use crate::input;
use crate::output::Out;
use crate::paths::Outputs;
use crate::terminal::{self, ProgressLine};

/// More threads than this only cost memory.
const MOST_THREADS: usize = 512;
/// 128 plus the number of SIGINT, as shells report it.
const INTERRUPTED: i32 = 130;

/// Runs a command. False if it rejects an answer.
pub(crate) fn run(command: &Command, common: &Common) -> Result<bool, Failure> {
    let outputs = Outputs::new(command, common)?;
    start_threads(common.threads)?;
    let mut run = Run {
        common,
        outputs,
        earlier_notes: Vec::new(),
        clock: Instant::now(),
        reading: Duration::ZERO,
        solving: Duration::ZERO,
    };
    let mut is_accepted = true;
    match command {
        Command::Solve { file, search, replan, .. } => run.solve(file, search, replan)?,
        Command::Decompose { file, wanted } => run.decompose(file, wanted)?,
        Command::Check { file, answer, search, present } => {
            is_accepted = run.check(file, answer, search, present)?
        }
        Command::Explain { file, job, search, replan } => run.explain(file, job, search, replan)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "wct", &mut script);
            run.outputs.write_result(|out, _| out.write_all(&script))?;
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

/// Sets up rayon's global pool. A single thread is the main one.
fn start_threads(count: Option<usize>) -> Result<(), Failure> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count.unwrap_or(0).min(MOST_THREADS));
    let pool = if count == Some(1) { pool.use_current_thread() } else { pool };
    pool.build_global().map_err(|error| {
        Failure::Other(format!("cannot start the threads: {error}; ask for fewer with --threads"))
    })
}

/// The first Ctrl-C throws the switch, so that the best result so far is written. A second ends the
/// program.
fn cancel_on_interrupt() -> Result<Cancel, Failure> {
    let cancel = Cancel::new();
    let switch = cancel.clone();
    let on_interrupt = move || {
        if switch.is_cancelled() {
            std::process::exit(INTERRUPTED);
        }
        switch.cancel();
    };
    ctrlc::set_handler(on_interrupt)
        .map_err(|_| Failure::Other("cannot start the thread that waits for Ctrl-C".into()))?;
    Ok(cancel)
}

struct Run<'a> {
    common: &'a Common,
    outputs: Outputs,
    /// Those of the answer that the search starts from.
    earlier_notes: Vec<Diagnostic>,
    clock: Instant,
    reading: Duration,
    solving: Duration,
}

impl Run<'_> {
    fn solve(&mut self, file: &Path, search: &Search, replan: &Replan) -> Result<(), Failure> {
        let jobs = input::jobs(file, &replan.present, Some(search), self.common)?;
        let (solution, cancel) = self.search(&jobs, search, replan, |solver| solver.solve())?;
        if let Some(gap) = search.gap
            && 100.0 * solution.gap() > gap
            && !cancel.is_cancelled()
        {
            terminal::say(format_args!(
                "note: the gap is still above {gap}%; --time-limit allows a longer search"
            ));
        }
        if !solution.decomposition().is_finished() && !jobs.instance().is_for_makespan() {
            terminal::say(
                "note: the decomposition was cut short, so blocks and priorities are coarse",
            );
        }
        if let Some(report) = &self.outputs.report {
            report.write(|out, _| write_report(out, &jobs, &solution, search.machines))?;
        }
        self.write(&jobs, self.common.format(), |writer, out| writer.solution(out, &solution))
    }

    fn decompose(&mut self, file: &Path, wanted: &Wanted) -> Result<(), Failure> {
        let Wanted { certificate, chunks, best_closure } = *wanted;
        let format = self.common.format().or(certificate.then_some(OutputFormat::Json));
        if certificate && format != Some(OutputFormat::Json) {
            return Err(Failure::Other(
                "a certificate can only be written as JSON; add --format json".into(),
            ));
        }
        let jobs = input::jobs(file, &Present::default(), None, self.common)?;
        if best_closure {
            return self.best_closure(&jobs, format, certificate);
        } else if jobs.instance().has_releases() {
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
        let chunks = chunks
            .then(|| {
                tracing::info_span!("chunks").in_scope(|| Chunks::of(jobs.instance(), &blocks))
            })
            .flatten();
        self.solving = self.lap();
        self.write(&jobs, format, |writer, out| match &chunks {
            Some(chunks) => writer.chunks(out, &blocks, chunks),
            None => writer.decomposition(out, &blocks, flows.as_deref()),
        })
    }

    fn best_closure(
        &mut self,
        jobs: &Jobs,
        format: Option<OutputFormat>,
        certificate: bool,
    ) -> Result<(), Failure> {
        self.reading = self.lap();
        let budget = &mut Budget::unlimited().with_engine(self.common.engine.into());
        let best = BestClosure::within(jobs.instance(), budget).ok_or(Error::TooLarge)?;
        let flows = certificate.then(|| best.certificate());
        self.solving = self.lap();
        self.write(jobs, format, |writer, out| writer.best_closure(out, &best, flows.as_deref()))
    }

    fn check(
        &mut self,
        file: &Path,
        answer: &Path,
        search: &Search,
        present: &Present,
    ) -> Result<bool, Failure> {
        let jobs = input::jobs(file, present, Some(search), self.common)?;
        let answer = input::answer(answer, &jobs, self.common)?;
        let cancel = cancel_on_interrupt()?;
        self.reading = self.lap();
        let verdict =
            answer.check(search.machines, |solver| self.configure(solver, search, &cancel))?;
        self.solving = self.lap();
        if cancel.is_cancelled() {
            terminal::say(
                "note: interrupted; the answer is compared with the best schedule so far",
            );
        }
        self.write(&jobs, self.common.format(), |writer, out| writer.verdict(out, &verdict))?;
        Ok(verdict.is_valid())
    }

    fn explain(
        &mut self,
        file: &Path,
        job: &str,
        search: &Search,
        replan: &Replan,
    ) -> Result<(), Failure> {
        let jobs = input::jobs(file, &replan.present, Some(search), self.common)?;
        let job = jobs.find(job)?;
        let (explanation, _) = self.search(&jobs, search, replan, |solver| solver.explain(job))?;
        self.write(&jobs, self.common.format(), |writer, out| writer.explanation(out, &explanation))
    }

    /// Runs a solver with progress, Ctrl-C and any earlier answer.
    fn search<T>(
        &mut self,
        jobs: &Jobs,
        search: &Search,
        replan: &Replan,
        run: impl FnOnce(Solver) -> Result<T, Error>,
    ) -> Result<(T, Cancel), Failure> {
        let mut solver = jobs.solver();
        if let Some(path) = &replan.start_from {
            let answer = input::answer(path, jobs, self.common)?;
            solver = solver.start_from(input::earlier_order(&answer, jobs));
            solver = solver.keep_machines(answer.machines());
            self.earlier_notes = answer.notes().to_vec();
        }
        let cancel = cancel_on_interrupt()?;
        let line = ProgressLine::new(self.common.verbose == 0);
        self.reading = self.lap();
        let solver = self.configure(solver, search, &cancel);
        let result = run(solver.on_progress(move |progress| line.update(jobs, progress)))?;
        self.solving = self.lap();
        if cancel.is_cancelled() {
            terminal::say("note: interrupted; this is the best schedule so far");
        }
        Ok((result, cancel))
    }

    fn configure<'s>(&self, solver: Solver<'s>, search: &Search, cancel: &Cancel) -> Solver<'s> {
        let mut solver = solver
            .machines(search.machines)
            .seed(search.seed)
            .engine(self.common.engine.into())
            .gap(search.gap.unwrap_or(0.0) / 100.0)
            .cancel_on(cancel);
        if let Some(limit) = search.time_limit {
            solver = solver.time_limit(limit);
        }
        if let Some(bytes) = search.memory_limit {
            solver = solver.memory_limit(bytes);
        }
        if search.fast { solver.fast() } else { solver }
    }

    fn lap(&mut self) -> Duration {
        std::mem::replace(&mut self.clock, Instant::now()).elapsed()
    }

    fn write(
        &self,
        jobs: &Jobs,
        format: Option<OutputFormat>,
        content: impl FnOnce(Writer, &mut Out) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let is_shown = self.common.output.as_deref().is_none_or(input::is_standard);
        let writer = Writer::new(jobs, format.unwrap_or(OutputFormat::Table))
            .notes(&self.earlier_notes)
            .all_rows(self.common.all || !is_shown)
            .colour(is_shown && terminal::has_colour(&io::stdout()));
        self.outputs.write_result(|out, is_terminal| content(writer.terminal(is_terminal), out))
    }
}

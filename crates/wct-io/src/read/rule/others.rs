//! What a file holds beside its jobs: a second table, another sheet, or other members of a JSON
//! object. If it holds links, they are read or the run stops.

use super::edges::{Ends, check_other_columns, named_ends};
use super::evidence::Evidence;
use super::links::{Found, Reading};
use super::mentions::Finder;
use super::survey::{Context, Purpose};
use crate::diagnostic::{Diagnostic, Log};
use crate::read::draft::{Draft, Link, Names};
use crate::read::grid::{Cell, Grid, Shape};
use crate::read::roles::Role;
use crate::read::tools::planner;
use crate::text::{counted, listed, quoted};

/// Keys under which a pair `[a, b]` can only mean that a comes first.
const FORWARD_KEYS: &[&str] =
    &["edges", "arcs", "links", "precedences", "precedence", "precedenceconstraints", "before"];

pub(super) fn read(
    draft: &mut Draft,
    others: &[Grid],
    context: Context,
    log: &mut Log,
) -> Result<(), Diagnostic> {
    if others.is_empty() {
        return Ok(());
    }
    let finder = Finder::new(&draft.ids, draft.labels());
    let (mut found, mut ignored) = (Found::default(), Vec::new());
    for grid in others.iter().filter(|grid| !context.choices.gives(Role::Ignore, &grid.name)) {
        let other = Other { grid, draft, finder: &finder, context };
        let start = found.links.len();
        if other.read_links(&mut found, log)? {
            log.notes.push(grid.text.note(format!("{} is read as links", other.spoken())));
            if other.is_sheet() {
                found.links[start..]
                    .iter_mut()
                    .for_each(|link| link.place = draft.places[link.after as usize]);
            }
            continue;
        }
        other.check_harmless()?;
        other.warn_of_jobs(log);
        if grid.shape == Shape::Objects {
            ignored.push(quoted(&grid.name));
        } else if !other.is_sheet() {
            let rows = counted(grid.rows.len(), "row");
            let message = format!(
                "a second table starts here; it holds no jobs, so it is left out with its {rows}"
            );
            log.notes.push(grid.text.warning(grid.place, message));
        }
    }
    if !ignored.is_empty() {
        log.notes.push(
            draft.text.note(format!("ignored beside the jobs: {}", listed(ignored.into_iter()))),
        );
    }
    found.add_to(draft);
    Ok(())
}

struct Other<'a, 't> {
    grid: &'a Grid<'t>,
    draft: &'a Draft<'t>,
    finder: &'a Finder<'a, 't>,
    context: Context<'a>,
}

impl Other<'_, '_> {
    fn is_sheet(&self) -> bool {
        !std::ptr::eq(self.grid.text, self.draft.text)
    }

    fn spoken(&self) -> String {
        match self.grid.shape {
            Shape::Objects => format!("the key {}", quoted(&self.grid.name)),
            _ if self.is_sheet() => "this sheet".into(),
            _ => format!("the table on line {}", self.grid.text.line(self.grid.place).0),
        }
    }

    fn with_role(&self, is_wanted: impl Fn(Role) -> bool) -> impl Iterator<Item = (usize, Role)> {
        let roles =
            self.grid.filled().filter_map(|at| Some((at, self.grid.columns[at].heading.role()?)));
        roles.filter(move |&(_, role)| is_wanted(role))
    }

    /// The jobs that a cell names, if it names nothing else.
    fn jobs_in(&self, cell: Cell) -> Vec<u32> {
        let mut evidence = Evidence::default();
        evidence.add(u32::MAX, cell, &self.finder.content(cell, self.grid.text), self.finder);
        evidence.links.iter().filter(|_| evidence.whole > 0).map(|link| link.before).collect()
    }

    fn names_jobs(&self, column: usize) -> bool {
        let cells = &self.grid.columns[column].cells;
        2 * cells.iter().filter(|&&cell| !self.jobs_in(cell).is_empty()).count()
            >= cells.len().max(1)
    }

    /// As [`names_jobs`](Self::names_jobs), and not by chance, as numbers may.
    fn names_jobs_in_words(&self, column: usize) -> bool {
        let cells = &self.grid.columns[column].cells;
        cells.iter().any(|&cell| self.is_words(cell)) && self.names_jobs(column)
    }

    fn is_words(&self, cell: Cell) -> bool {
        self.grid.text.at(cell.span).contains(char::is_alphabetic)
    }

    /// Reads it as links, if its headers say that it holds them and in which direction.
    fn read_links(&self, found: &mut Found, log: &mut Log) -> Result<bool, Diagnostic> {
        let grid = self.grid;
        let subjects =
            self.with_role(|role| matches!(role, Role::Id | Role::Label)).map(|(at, _)| at);
        let has_ends = named_ends(grid).is_some();
        let (subject, links) = match named_ends(grid) {
            Some(ends) if !self.is_sheet() || ends.iter().any(|&at| self.names_jobs(at)) => {
                let Some([first, second]) = self.direction(ends)? else { return Ok(false) };
                (first, vec![(second, Role::Successors)])
            }
            _ => {
                let links: Vec<_> = self.with_role(Role::is_link).collect();
                let has_numbers = self.with_role(|role| role == Role::Duration).next().is_some();
                let subject = subjects.filter(|&at| self.names_jobs(at)).last();
                match subject.filter(|_| !links.is_empty() && !has_numbers) {
                    Some(subject) => (subject, links),
                    None => return Ok(false),
                }
            }
        };
        let used: Vec<usize> = links.iter().map(|&(at, _)| at).chain([subject]).collect();
        check_other_columns(grid, &used, self.context, log)?;
        let positions = self.positions(&used);
        let by_position = positions.as_ref().map(|names| Finder::new(names, &[]));
        let finder = by_position.as_ref().unwrap_or(self.finder);
        let context = Context { purpose: Purpose::Whole, ..self.context };
        let reading = Reading { draft: self.draft, finder, text: grid.text, context };
        for (row, &place) in (0..).zip(&grid.rows) {
            let mut jobs = Vec::new();
            for &cell in grid.columns[subject].all_at(row) {
                reading.jobs(cell, log, |job, _, _| jobs.extend(job));
            }
            let cells = links.iter().flat_map(|&(at, role)| {
                grid.columns[at].all_at(row).iter().map(move |&cell| (cell, role))
            });
            let mut own = Found::default();
            cells.for_each(|(cell, role)| reading.links(u32::MAX, role, cell, &mut own, log));
            if jobs.len() > 1 && own.links.len() > 1 {
                return Err(grid
                    .text
                    .error(place, "this link has several jobs at both ends")
                    .help("give each link a row"));
            }
            if grid.shape == Shape::Objects && has_ends && jobs.is_empty() != own.links.is_empty() {
                log.once("one end", || grid.text.warning(place, "this link has only one end"));
            }
            for job in jobs {
                let end = |end: u32| if end == u32::MAX { job } else { end };
                found.links.extend(own.links.iter().map(|link| Link {
                    before: end(link.before),
                    after: end(link.after),
                    ..*link
                }));
            }
        }
        Ok(!grid.rows.is_empty())
    }

    /// Under a key such as `dependencies`, `[a, b]` and "from a to b" are used either way round.
    /// `None` if they are not about jobs at all.
    fn direction(&self, [first, second]: Ends) -> Result<Option<Ends>, Diagnostic> {
        let (grid, choices) = (self.grid, self.context.choices);
        let key = grid.heading();
        let says_direction = !grid.has_pairs
            && (grid.columns[first].heading.hints_at_links()
                || key.role() != Some(Role::Predecessors));
        if choices.gives(Role::Predecessors, &grid.name) {
            Ok(Some([second, first]))
        } else if choices.gives(Role::Successors, &grid.name) || FORWARD_KEYS.contains(&&*key.key) {
            Ok(Some([first, second]))
        } else if grid.shape == Shape::Objects
            && !key.hints_at_links()
            && !(self.names_jobs(first) && self.names_jobs(second))
        {
            Ok(None)
        } else if says_direction {
            Ok(Some([first, second]))
        } else {
            let message =
                format!("{} holds links, and does not say which end comes first", self.spoken());
            let (forward, backward) =
                (Role::Successors.option(&grid.name), Role::Predecessors.option(&grid.name));
            let help = format!(
                "say {forward} if the first job of each comes first, or {backward} if it needs the second"
            );
            Err(grid.text.error(grid.place, message).help(help))
        }
    }

    /// In the node-link JSON of D3 and of early networkx, a link's ends count the nodes from 0.
    fn positions(&self, columns: &[usize]) -> Option<Names<'static>> {
        let text = self.grid.text;
        let is_position = |cell: &Cell| {
            text.at(cell.span).parse::<u32>().is_ok() && !self.finder.is_id(text.at(cell.span))
        };
        let has_numbered_ids = self.draft.ids.iter().any(|id| id.parse::<u32>().is_ok());
        let mut cells = columns.iter().flat_map(|&at| &self.grid.columns[at].cells);
        (self.grid.shape == Shape::Objects && !has_numbered_ids && cells.all(is_position)).then(
            || {
                let mut names = Names::default();
                self.draft.jobs().for_each(|job| _ = names.push(job.to_string().into()));
                names
            },
        )
    }

    /// Fails if it holds more jobs, or what may be links.
    fn check_harmless(&self) -> Result<(), Diagnostic> {
        let grid = self.grid;
        let fault = if self.pairs_jobs() || self.maps_jobs_to_jobs() || self.is_matrix() {
            "names jobs together, so it may hold links"
        } else if !self.is_sheet() && self.holds_jobs() {
            "seems to hold more jobs, or more of their numbers"
        } else {
            return Ok(());
        };
        let help = match grid.shape {
            Shape::Objects => {
                let ignore = Role::Ignore.option(&grid.name);
                format!(r#"put all jobs in one list, and write links as "edges": [["first", "second"]]; to leave it out, say {ignore}"#)
            }
            _ if self.is_sheet() => "head its columns `predecessor` and `successor`; to leave it out, choose the jobs' sheet with --sheet".into(),
            _ => "give it the columns of the other table, or head them `predecessor` and `successor` if its rows are links, or move it to a file of its own".into(),
        };
        Err(grid.text.error(grid.place, format!("{} {fault}", self.spoken())).help(help))
    }

    /// Of a bare list of jobs, which may be an order, and of a sheet with jobs of its own.
    fn warn_of_jobs(&self, log: &mut Log) {
        let grid = self.grid;
        let is_bare_list = grid.shape == Shape::Objects && grid.columns.len() == 1;
        if is_bare_list && grid.rows.len() > 1 && self.names_jobs_in_words(0) {
            let message = format!("{} lists jobs, but sets no order among them", self.spoken());
            let help = format!("if it does not matter, say {}", Role::Ignore.option(&grid.name));
            log.notes.push(grid.text.warning(grid.place, message).help(help));
        }
        let mut names = self.with_role(|role| matches!(role, Role::Id | Role::Label)).peekable();
        let has_other_jobs = self.is_sheet()
            && self.with_role(|role| role == Role::Duration).next().is_some()
            && names.peek().is_some()
            && !names.all(|(at, _)| self.names_jobs(at));
        if has_other_jobs {
            let warning =
                grid.text.warning(grid.place, "this sheet has other jobs, which are left out");
            log.notes.push(warning.help("put all jobs on one sheet, or choose one with --sheet"));
        }
    }

    /// Like `{"settings": {"order": {"b": ["a"]}}}`.
    fn maps_jobs_to_jobs(&self) -> bool {
        self.grid.shape == Shape::Objects
            && self.grid.filled().any(|at| {
                let header = &self.grid.columns[at].header;
                let key = header.rsplit('.').next().unwrap_or(header);
                self.finder.is_id(key) && self.names_jobs_in_words(at)
            })
    }

    /// A list with a 0 or a 1 for each pair of jobs.
    fn is_matrix(&self) -> bool {
        let (grid, jobs) = (self.grid, self.draft.len());
        let cells = || grid.columns.iter().flat_map(|column| &column.cells);
        let flags = || cells().map(|cell| planner::flag(grid.text.at(cell.span)));
        grid.shape == Shape::Objects
            && jobs > 1
            && grid.rows.len() == jobs
            && cells().count() == jobs * jobs
            && flags().all(|flag| flag.is_some())
            && flags().any(|flag| flag == Some(true))
    }

    fn holds_jobs(&self) -> bool {
        let has = |roles: &[Role]| self.with_role(|role| roles.contains(&role)).next().is_some();
        let is_own = |(at, _): (usize, Role)| self.grid.columns[at].heading.key == "duration";
        let has_durations = self.with_role(|role| role == Role::Duration).any(is_own);
        match self.grid.shape {
            Shape::Objects => {
                let name_jobs = |is_wanted: fn(Role) -> bool| {
                    self.with_role(is_wanted).any(|(at, _)| self.names_jobs_in_words(at))
                };
                has(&[Role::Id, Role::Label]) && (has_durations || name_jobs(Role::is_link))
                    || has(&[Role::Duration, Role::Weight, Role::Release])
                        && name_jobs(|role| matches!(role, Role::Id | Role::Label))
            }
            _ => {
                has(&[
                    Role::Duration,
                    Role::Weight,
                    Role::Release,
                    Role::Predecessors,
                    Role::Successors,
                ]) || self.grid.has_surplus
            }
        }
    }

    /// Whether most of its rows name two jobs, or one under a key that speaks of links.
    fn pairs_jobs(&self) -> bool {
        let grid = self.grid;
        // Another version of the job table is no list of links.
        if self.is_sheet() && self.with_role(|role| role == Role::Duration).next().is_some() {
            return false;
        }
        let is_open = |&at: &usize| {
            let heading = &grid.columns[at].heading;
            let is_other =
                heading.is_harmless() || heading.is_derived() || heading.describes_jobs();
            !is_other && self.names_jobs(at)
        };
        // For each row, the first job that a number names, and the first that words name. The ends of a
        // link are named alike, and `Dig` beside `1` is a job beside an amount.
        let mut first_named = vec![[None; 2]; grid.rows.len()];
        let mut is_pair = vec![false; grid.rows.len()];
        let mut has_words = false;
        for &cell in grid
            .filled()
            .filter(|at| {
                grid.columns[*at].heading.has_word(&["id"]) && self.names_jobs(*at) || is_open(at)
            })
            .flat_map(|at| &grid.columns[at].cells)
        {
            for job in self.jobs_in(cell) {
                let (row, is_words) = (cell.row as usize, self.is_words(cell));
                if *first_named[row][usize::from(is_words)].get_or_insert(job) != job {
                    is_pair[row] = true;
                    has_words |= is_words;
                }
            }
        }
        let pairs = is_pair.iter().filter(|&&is_pair| is_pair).count();
        let is_hinted =
            grid.heading().hints_at_links() && first_named.iter().flatten().any(Option::is_some);
        // Numbers name jobs by chance, unless they always do, and there is little else.
        let is_no_chance =
            has_words || pairs == grid.rows.len() && pairs > 1 && grid.filled().count() <= 3;
        is_hinted || pairs > 0 && 2 * pairs >= grid.rows.len() && is_no_chance
    }
}

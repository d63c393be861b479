//! Gives columns their roles. Where two compete for one, the cells and the strength of the names
//! decide, and if they cannot, the user must.

use super::survey::{Context, Purpose, Roles};
use crate::decimal::Unreadable;
use crate::diagnostic::{Diagnostic, Log};
use crate::read::draft::Quantity;
use crate::read::grid::{Grid, Shape};
use crate::read::heading::{Claim, Strength};
use crate::read::numbers::column::{how_to_write, unreadable};
use crate::read::numbers::written::{holds_numbers, share_of_numbers};
use crate::read::roles::Role;
use crate::text::{listed, quoted};

const PRIORITY_NOTE: &str = "the priority is read as a weight: a larger number is more important. If 1 is your highest, turn the numbers round";

/// A column that may have a role.
#[derive(Clone, Copy)]
struct Candidate {
    column: usize,
    claim: Claim,
    is_chosen: bool,
}

struct Contest<'a, 't> {
    grid: &'a Grid<'t>,
    context: Context<'a>,
    /// The strongest first.
    candidates: Vec<Candidate>,
}

/// `others` are the grids beside this one, which a choice may also name.
pub(super) fn assign(
    grid: &Grid,
    others: &[Grid],
    context: Context,
    log: &mut Log,
) -> Result<Roles, Diagnostic> {
    check_choices(grid, others, context, log)?;
    let contest = Contest::new(grid, context);
    let mut roles = Roles::default();
    contest.name_jobs(&mut roles, log)?;
    for quantity in Quantity::ALL {
        roles.numbers[quantity as usize] = contest.numbers(quantity, &roles, log)?;
    }
    let is_link = |candidate: &&Candidate| {
        candidate.claim.role.is_link() && candidate.claim.strength <= Strength::Vague
    };
    roles.links = contest
        .candidates
        .iter()
        .filter(is_link)
        .map(|link| (link.column, link.claim.role))
        .collect();
    roles.links.sort_by_key(|&(column, _)| column);
    Ok(roles)
}

/// Each column that the caller names must be there.
fn check_choices(
    grid: &Grid,
    others: &[Grid],
    context: Context,
    log: &mut Log,
) -> Result<(), Diagnostic> {
    for (role, name) in &context.choices.0 {
        let is_it = |header: &str| header.trim().to_lowercase() == name.trim().to_lowercase();
        let is_there = grid.columns.iter().any(|column| is_it(&column.header))
            || others.iter().any(|other| is_it(&other.name));
        // With two files, links and outlines may be in either.
        let may_be_elsewhere =
            context.purpose != Purpose::Whole && (role.is_link() || *role == Role::Outline);
        if name.is_empty()
            || is_there
            || may_be_elsewhere
            || *role == Role::Ignore
            || grid.rows.is_empty()
        {
            continue;
        }
        let noun = grid.shape.noun();
        let message = format!("there is no {noun} {} for the {role}", quoted(name));
        if grid.shape == Shape::Nodes {
            log.notes.push(grid.text.warning(grid.place, message));
        } else {
            let headers = listed(grid.columns.iter().map(|column| column.name()));
            return Err(grid
                .text
                .error(grid.place, message)
                .help(format!("the {noun}s are {headers}")));
        }
    }
    Ok(())
}

impl<'a, 't> Contest<'a, 't> {
    fn new(grid: &'a Grid<'t>, context: Context<'a>) -> Self {
        let is_replaced = |role: Role| {
            // A chosen column of links may be in the other file, or beside the jobs.
            let is_here =
                || grid.columns.iter().any(|column| context.choices.gives(role, &column.header));
            context.choices.waives(role) || context.choices.settles(role) && is_here()
        };
        let replaced: Vec<Role> = context
            .choices
            .0
            .iter()
            .map(|&(role, _)| role)
            .filter(|&role| is_replaced(role))
            .collect();
        let mut candidates = Vec::new();
        for (at, column) in grid.columns.iter().enumerate() {
            let chosen =
                context.choices.roles_of(&column.header).find(|&role| role != Role::Outline);
            let claim = match chosen {
                Some(role) => Some(Claim { role, strength: Strength::Own, rank: 0 }),
                None if context.choices.gives(Role::Outline, &column.header) => column
                    .heading
                    .claim()
                    .filter(|claim| matches!(claim.role, Role::Id | Role::Label)),
                None if grid.id_column == Some(at) => None,
                // A tracker has a column for each link, so naming one more replaces none of them.
                None => column.heading.claim().filter(|claim| {
                    !replaced.contains(&claim.role)
                        || column.heading.is_tracker_link() && !context.choices.waives(claim.role)
                }),
            };
            candidates.extend(claim.map(|claim| Candidate {
                column: at,
                claim,
                is_chosen: chosen.is_some(),
            }));
        }
        candidates.sort_by_key(|candidate| {
            let is_nested =
                grid.shape == Shape::Objects && grid.columns[candidate.column].header.contains('.');
            (is_nested, candidate.claim.strength, candidate.claim.rank)
        });
        Self { grid, context, candidates }
    }

    fn of(&self, role: Role) -> impl Iterator<Item = Candidate> {
        self.candidates.iter().copied().filter(move |candidate| candidate.claim.role == role)
    }

    /// Finds the ids and the labels. A label serves as the id if there is no other.
    fn name_jobs(&self, roles: &mut Roles, log: &mut Log) -> Result<(), Diagnostic> {
        let grid = self.grid;
        let filled = |role: Role| -> Vec<usize> {
            self.of(role)
                .map(|candidate| candidate.column)
                .filter(|&at| !grid.columns[at].is_empty())
                .collect()
        };
        let (mut ids, mut labels) = (filled(Role::Id), filled(Role::Label));
        match grid.shape {
            Shape::Nodes => ids.clear(),
            Shape::Objects => {
                match grid.id_column.filter(|_| !self.context.choices.settles(Role::Id)) {
                    Some(keys) => ids = vec![keys],
                    None => ids.extend(&labels),
                }
            }
            Shape::Table => {
                if ids.is_empty() && labels.is_empty() {
                    // Its empty cells get their errors row by row.
                    let named = self.of(Role::Id).chain(self.of(Role::Label));
                    ids.extend(named.map(|candidate| candidate.column).next());
                }
                if ids.is_empty() && !grid.rows.is_empty() {
                    roles.ids_are_names = true;
                    ids.push(if labels.is_empty() {
                        self.first_column(log)?
                    } else {
                        labels.remove(0)
                    });
                }
                if let [first, second, ..] = ids[..] {
                    self.refuse_twins(first, second)?;
                }
                ids.truncate(1);
                labels.truncate(1);
            }
        }
        (roles.ids, roles.labels) = (ids, labels);
        Ok(())
    }

    fn first_column(&self, log: &mut Log) -> Result<usize, Diagnostic> {
        let grid = self.grid;
        let has_role = |at: usize| {
            let is_sure =
                |other: &Candidate| other.column == at && other.claim.strength <= Strength::Vague;
            self.candidates.iter().any(is_sure)
        };
        let Some(first) = grid.filled().next().filter(|&at| !has_role(at)) else {
            return Err(grid
                .text
                .error(grid.place, "no column holds the ids of the jobs")
                .help("add a column `id`, or name one with --column id=HEADER"));
        };
        let name = grid.columns[first].name();
        log.notes.push(grid.text.note(format!("the first column, {name}, is taken as the ids")));
        Ok(first)
    }

    fn refuse_twins(&self, first: usize, second: usize) -> Result<(), Diagnostic> {
        let (grid, first, second) =
            (self.grid, &self.grid.columns[first], &self.grid.columns[second]);
        let are_twins =
            first.heading.key == second.heading.key && first.heading.unit == second.heading.unit;
        if grid.shape == Shape::Table && are_twins && !first.repeats(second, grid.text) {
            let message = format!("there are two columns {}", second.name());
            return Err(grid.text.error(second.place, message).help("rename or remove one"));
        }
        Ok(())
    }

    /// The columns of a quantity: one in a table, and in JSON and DOT also those that fill its gaps.
    fn numbers(
        &self,
        quantity: Quantity,
        roles: &Roles,
        log: &mut Log,
    ) -> Result<Vec<usize>, Diagnostic> {
        let (grid, role) = (self.grid, quantity.role());
        let is_used = roles.used(grid.columns.len());
        let all: Vec<Candidate> =
            self.of(role).filter(|candidate| !is_used[candidate.column]).collect();
        let is_numeric =
            |candidate: &Candidate| holds_numbers(&grid.columns[candidate.column], grid.text);
        let is_guess = |candidate: &Candidate| candidate.claim.strength == Strength::Guess;
        // `5 días` under `Duración` is a duration, whether or not its unit is known.
        let is_sure = |candidate: &Candidate| {
            let first = grid.columns[candidate.column].cells.first();
            let has_digits = first.is_some_and(|cell| {
                grid.text.at(cell.span).starts_with(|c: char| c.is_ascii_digit())
            });
            candidate.claim.strength <= Strength::Vague
                || !is_guess(candidate) && role == Role::Duration && has_digits
        };
        let is_filled = |candidate: &Candidate| !grid.columns[candidate.column].is_empty();
        // A slip in the cells of a column that has the role's own name must not hand the role on.
        let stays = |candidate: &Candidate| {
            candidate.claim.strength == Strength::Own && is_filled(candidate)
                || !is_guess(candidate) && is_numeric(candidate)
        };
        let mut field: Vec<Candidate> = all.iter().copied().filter(stays).collect();
        if field.is_empty() {
            field.extend(
                all.iter()
                    .filter(|candidate| is_sure(candidate))
                    .min_by_key(|candidate| !is_filled(candidate)),
            );
        }
        if field.is_empty() && self.context.purpose != Purpose::Graph {
            field.extend(
                all.iter().filter(|candidate| is_guess(candidate) && is_numeric(candidate)),
            );
            if field.is_empty()
                && quantity == Quantity::Duration
                && !self.context.choices.settles(role)
            {
                field = self.columns_of_times(&is_used);
            }
        }
        let Some((&winner, rivals)) = field.split_first() else { return Ok(Vec::new()) };
        self.check_cells(winner, quantity)?;
        for &rival in rivals {
            self.compare(winner, rival, log)?;
        }
        self.announce(winner, log);
        let len = if grid.shape == Shape::Table { 1 } else { field.len() };
        Ok(field[..len].iter().map(|candidate| candidate.column).collect())
    }

    /// Columns with no role in which every cell has a unit of time.
    fn columns_of_times(&self, is_used: &[bool]) -> Vec<Candidate> {
        let holds_times = |&at: &usize| {
            let column = &self.grid.columns[at];
            let heading = &column.heading;
            let is_free =
                !is_used[at] && heading.claim().is_none() && !self.context.ignores(column);
            let is_other = heading.is_derived() || heading.is_harmless() || heading.is_about_lags();
            is_free
                && !is_other
                && share_of_numbers(column, self.grid.text, |number| number.has_unit) == 1.0
        };
        let claim = Claim { role: Role::Duration, strength: Strength::Guess, rank: 0 };
        self.grid
            .filled()
            .filter(holds_times)
            .map(|column| Candidate { column, claim, is_chosen: false })
            .collect()
    }

    /// A column without any number gets one error, and not one for each cell.
    fn check_cells(&self, winner: Candidate, quantity: Quantity) -> Result<(), Diagnostic> {
        let (grid, role) = (self.grid, quantity.role());
        let (text, column) = (grid.text, &grid.columns[winner.column]);
        let has_weights_for_words =
            role == Role::Weight && self.context.reader.has_weights_for_words();
        let has_numbers = has_weights_for_words || share_of_numbers(column, text, |_| true) > 0.0;
        let Some(first) = column.cells.first().filter(|cell| !has_numbers && !cell.is_item) else {
            return Ok(());
        };
        let otherwise = format!(
            "or name another {} with --column {role}=NAME, or none with --column {role}=",
            grid.shape.noun()
        );
        let content = text.at(first.span);
        let is_word =
            content.starts_with(char::is_alphabetic) || column.heading.key.starts_with("prio");
        if role == Role::Weight && is_word {
            let message = format!(
                "{} has words such as {}, and a weight must be a number",
                grid.spoken(winner.column),
                quoted(content)
            );
            let help = format!(
                "give each word a weight, larger for more important, like --priorities High=3,Medium=2,Low=1;\n{otherwise}"
            );
            return Err(text.error(first.span, message).help(help));
        }
        // A long number is no harm, and is read like any other.
        if content.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
            return Ok(());
        }
        let error = unreadable(text, quantity, first.span, Unreadable::Malformed);
        Err(error.help(format!("{};\n{otherwise}", how_to_write(quantity))))
    }

    /// Lets `winner` have its role only if that is beyond doubt.
    fn compare(
        &self,
        winner: Candidate,
        rival: Candidate,
        log: &mut Log,
    ) -> Result<(), Diagnostic> {
        let (grid, role) = (self.grid, winner.claim.role);
        let (first, second) = (&grid.columns[winner.column], &grid.columns[rival.column]);
        let never_meet = || {
            grid.shape != Shape::Table
                && second.cells.iter().all(|cell| first.at(cell.row).is_none())
        };
        let agree =
            || first.heading.unit == second.heading.unit && first.repeats(second, grid.text);
        if winner.is_chosen && first.header != second.header || never_meet() || agree() {
            return Ok(());
        }
        self.refuse_twins(winner.column, rival.column)?;
        let (own, other) = (winner.claim.strength, rival.claim.strength);
        // Beside a fee or a value, a weight may be a size, as in a knapsack or a Bitcoin block.
        let may_be_a_size = role == Role::Weight
            && ["fee", "fees", "feesbase", "value", "profit"].contains(&&*second.heading.key)
            && self.of(Role::Duration).all(|duration| {
                let is_size = grid.columns[duration.column].heading.key.ends_with("size");
                duration.claim.strength != Strength::Own || is_size
            });
        let is_synonym = first.heading.key == second.heading.key;
        let is_clear = own <= Strength::Clear && (own < other || is_synonym) && !may_be_a_size;
        let (option, other_option) = (role.option(&first.header), role.option(&second.header));
        if is_clear {
            let message = format!(
                "the {role} is taken from {}, and not from {}",
                first.name(),
                second.name()
            );
            let help = format!("say {option} if that is right, or else {other_option}");
            log.notes.push(grid.text.warning(second.place, message).help(help));
            return Ok(());
        }
        let message = format!("both {} and {} could be the {role}", first.name(), second.name());
        let mut help = format!("say {option} or {other_option}");
        if may_be_a_size {
            help += &format!(
                "; if {} is a size, add {}",
                first.name(),
                Role::Duration.option(&first.header)
            );
        }
        Err(grid.text.error(second.place, message).help(help))
    }

    fn announce(&self, winner: Candidate, log: &mut Log) {
        let (grid, role) = (self.grid, winner.claim.role);
        let column = &grid.columns[winner.column];
        let taken = format!("{} is taken as the {role}", grid.spoken(winner.column));
        match winner.claim.strength {
            Strength::Guess => {
                let help = format!(
                    "say {} if that is right, or else --column {role}=",
                    role.option(&column.header)
                );
                log.notes.push(grid.text.warning(column.place, taken).help(help));
            }
            Strength::Likely => log.notes.push(grid.text.note(taken)),
            _ => {}
        }
        let is_priority = column.heading.has_word(&["priority", "prio"]) && !column.is_empty();
        if role == Role::Weight && is_priority && !self.context.reader.has_weights_for_words() {
            log.notes.push(grid.text.note(PRIORITY_NOTE));
        }
    }
}

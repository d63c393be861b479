//! The catalogue of instance families.

use fastrand::Rng;

use crate::crossing::{Ends, Pattern, board, caterpillar, chains};
use crate::{Table, hurtful, ordinary};

/// What a family is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// The five families that the headline figures are measured on.
    Main,
    /// Graphs that an exact rule solves, and the random graphs of the literature on proofs.
    Special,
    /// Shapes meant to find a cliff.
    Hurtful,
    /// Those of them in which a slight imbalance has to travel the whole graph.
    Cliff,
}

/// A seeded generator of job tables.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    /// The name by which it is asked for.
    pub name: &'static str,
    /// What it is for.
    pub group: Group,
    /// Its shape, in a few words.
    pub about: &'static str,
    make: Make,
}

type Make = fn(&mut Rng, usize) -> Table;

const fn family(name: &'static str, group: Group, make: Make, about: &'static str) -> Family {
    Family { name, group, about, make }
}

/// Every family.
#[rustfmt::skip]
pub const FAMILIES: &[Family] = {
    use Ends::{Joined, Open};
    use Group::{Cliff, Hurtful, Main, Special};
    use Pattern::{NearlyTied, Rising, Sloped, Spare, TwoPhase};
    &[
        family("sparse", Main, ordinary::sparse, "three predecessors anywhere earlier"),
        family("pipeline", Main, ordinary::pipeline, "three predecessors among the last 100 jobs"),
        family("layered", Main, ordinary::layered, "√n layers, three predecessors in the layer before"),
        family("bipartite", Main, ordinary::bipartite, "weightless work, then milestones that need two to six pieces of it"),
        family("pit", Main, ordinary::pit, "an open pit: each block lies under five, and only buried ore has weight"),
        family("chain", Special, ordinary::chain, "one chain"),
        family("outtree", Special, ordinary::outtree, "one predecessor anywhere earlier"),
        family("intree", Special, ordinary::intree, "one successor anywhere later"),
        family("forkjoin", Special, ordinary::forkjoin, "nested forks and joins"),
        family("potts2", Special, |rng, n| ordinary::potts(rng, n, 2), "2% of all pairs are arcs"),
        family("potts5", Special, |rng, n| ordinary::potts(rng, n, 5), "5% of all pairs are arcs"),
        family("narrow", Hurtful, hurtful::narrow, "two predecessors among the last five jobs"),
        family("ladder", Hurtful, hurtful::ladder, "a grid two jobs wide"),
        family("grid", Hurtful, hurtful::grid, "a square grid"),
        family("cube", Hurtful, hurtful::cube, "a grid in three dimensions"),
        family("rising", Hurtful, hurtful::rising, "a pipeline along which ranks rise"),
        family("falling", Hurtful, hurtful::falling, "a pipeline along which ranks fall"),
        family("falling-chain", Hurtful, hurtful::falling_chain, "a chain along which ranks fall"),
        family("falling-grid", Hurtful, hurtful::falling_grid, "a grid along which ranks fall"),
        family("waves", Hurtful, hurtful::waves, "a pipeline along which ranks fall and rise 20 times"),
        family("geometric", Hurtful, hurtful::geometric, "sparse, with durations and weights of every magnitude"),
        family("lopsided", Hurtful, hurtful::lopsided, "a pipeline along which weights shrink geometrically"),
        family("avalanche", Hurtful, hurtful::avalanche, "a pipeline along which weights grow geometrically"),
        family("giant", Hurtful, hurtful::giant, "sparse, with a goal that makes all one block"),
        family("singletons", Hurtful, hurtful::singletons, "sparse, with a block for each job"),
        family("equal", Hurtful, hurtful::equal, "sparse, with all ranks equal"),
        family("zeros", Hurtful, hurtful::zeros, "a pipeline whose durations and weights are 0 or 1"),
        family("dense", Hurtful, hurtful::dense, "a core in which half of all pairs are arcs, and jobs that hang from it"),
        family("bicliques", Hurtful, hurtful::bicliques, "layers of five, each waiting for all of the one before"),
        family("fanin", Hurtful, hurtful::fanin, "one job waits for all the others"),
        family("fanout", Hurtful, hurtful::fanout, "all jobs wait for one long job"),
        family("hubs", Hurtful, hurtful::hubs, "four wide stages with one job between each two"),
        family("rising-chain", Cliff, |rng, n| Rising.apply(chains(rng, n, 1), rng), "a chain of unit jobs with rising weights"),
        family("two-phase-ladder", Cliff, |rng, n| TwoPhase.apply(chains(rng, n, 2), rng), "a ladder of unit jobs whose second half has all the weight"),
        family("zigzag", Cliff, |rng, n| Spare.apply(board(n, 1, Open), rng), "equal work and milestones in turn along a line, and one spare job"),
        family("sloped-zigzag", Cliff, |rng, n| Sloped.apply(board(n, 1, Open), rng), "a zigzag whose weights rise by 0.1%"),
        family("ring", Cliff, |rng, n| Spare.apply(board(n, 1, Joined), rng), "a zigzag whose ends are joined"),
        family("caterpillar", Cliff, |rng, n| Spare.apply(caterpillar(n), rng), "a zigzag with a leg on each job"),
        family("strip", Cliff, |rng, n| Spare.apply(board(n, 8, Open), rng), "a checkerboard eight squares wide"),
        family("sloped-ribbon", Cliff, |rng, n| Sloped.apply(board(n, 4, Open), rng), "a checkerboard four squares wide, whose weights rise by 0.1%"),
        family("rising-grid", Cliff, |rng, n| Rising.apply(chains(rng, n, n.isqrt()), rng), "a square grid of unit jobs with rising weights"),
        family("noisy-ladder", Cliff, |rng, n| NearlyTied.apply(board(n, 2, Open), rng), "a checkerboard two squares wide, with values within 1% of each other"),
        family("checkerboard", Cliff, |rng, n| Spare.apply(board(n, n.isqrt(), Open), rng), "a square board of equal work and milestones, and one spare job"),
    ]
};

/// Added to a family's name, this puts the rows in random order.
pub const SHUFFLED: &str = "-shuffled";

/// The table of `jobs` rows that the family `name` makes from `seed`, if there is such a family.
pub fn generate(name: &str, jobs: usize, seed: u64) -> Option<Table> {
    let plain = name.strip_suffix(SHUFFLED);
    let family = FAMILIES.iter().find(|family| family.name == plain.unwrap_or(name))?;
    let mut rng = Rng::with_seed(seed);
    let table = (family.make)(&mut rng, jobs);
    Some(if plain.is_some() { table.shuffled(&mut rng) } else { table })
}

//! A cross-section of an open pit. Waste costs money to dig, so its weight is negative. The blocks
//! of the decomposition are the nested pits, and those of positive weight are the ultimate pit.
//!
//! `cargo run --example mine`

use wct::{Instance, JobId, check_certificate, decompose};

const WIDTH: i32 = 64;
const DEPTH: i32 = 12;
const COST_OF_DIGGING: i32 = 6;

/// A body of ore, whose grade falls off from its centre.
struct Body {
    x: i32,
    depth: i32,
    grade: i32,
}

/// A small shallow body, a rich deep one, and one that does not pay for the waste above it.
const BODIES: [Body; 3] = [
    Body { x: 8, depth: 2, grade: 30 },
    Body { x: 28, depth: 8, grade: 70 },
    Body { x: 52, depth: 10, grade: 35 },
];

/// What the cell's ore sells for, less the cost of digging it.
fn profit(x: i32, depth: i32) -> i64 {
    let ore = |body: &Body| body.grade - 3 * (x - body.x).pow(2) - 8 * (depth - body.depth).pow(2);
    (BODIES.iter().map(|body| ore(body).max(0)).sum::<i32>() - COST_OF_DIGGING).into()
}

fn cell(x: i32, depth: i32) -> JobId {
    JobId::new((depth * WIDTH + x).unsigned_abs())
}

fn main() -> Result<(), wct::Error> {
    let mut rock = Instance::builder();
    for depth in 0..DEPTH {
        for x in 0..WIDTH {
            let job = rock.unnamed_job(1, profit(x, depth));
            // The walls stand at 45 degrees: the three cells above go first.
            for above in (x - 1..=x + 1).filter(|above| depth > 0 && (0..WIDTH).contains(above)) {
                rock.before(cell(above, depth - 1), job);
            }
        }
    }
    let mine = rock.build()?;
    let pits = decompose(&mine);
    let ultimate = pits.best_closure();

    println!(
        "Dig a first, then b, and so on. A dot is waste, and a star is ore that does not pay."
    );
    for depth in 0..DEPTH {
        let letter = |x| match pits.block_of(cell(x, depth)) {
            Some(pit) if pit < pits.paying_blocks() => char::from(b'a' + pit.min(25) as u8),
            _ if profit(x, depth) > 0 => '*',
            _ => '.',
        };
        println!("{}", String::from_iter((0..WIDTH).map(letter)));
    }
    println!("The ultimate pit has {} cells and makes {}.", ultimate.duration(), ultimate.weight());

    let blocks: Vec<_> = pits.blocks().map(|pit| pit.jobs().to_vec()).collect();
    let flows = pits.certificate(&mine);
    let is_proven = check_certificate(&mine, &blocks, &flows).is_ok();
    println!("The certificate that no other pit makes more holds: {is_proven}.");
    Ok(())
}

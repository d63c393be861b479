//! A cross-section of an open pit: the blocks of the decomposition are its nested pits.
//!
//! `cargo run --example mine`

use wct::{Instance, JobId, check_certificate, decompose};

const WIDTH: i32 = 48;
const DEPTH: i32 = 12;

/// Two ore bodies: a small shallow one, and a rich deep one.
fn ore(x: i32, depth: i32) -> u64 {
    let body = |across: i32, down: i32, grade: i32| {
        (grade - 3 * (x - across).pow(2) - 8 * (depth - down).pow(2)).max(0)
    };
    (body(10, 2, 25) + body(32, 8, 70)).unsigned_abs().into()
}

fn main() -> Result<(), wct::BuildError> {
    let cell = |x: i32, depth: i32| JobId::new((depth * WIDTH + x).unsigned_abs());
    let mut rock = Instance::builder();
    for (depth, x) in (0..DEPTH).flat_map(|depth| (0..WIDTH).map(move |x| (depth, x))) {
        let job = rock.unnamed_job(1, ore(x, depth));
        // The walls stand at 45 degrees: the three cells above go first.
        for above in (x - 1..=x + 1).filter(|above| depth > 0 && (0..WIDTH).contains(above)) {
            rock.before(cell(above, depth - 1), job);
        }
    }
    let instance = rock.build()?;
    let pits = decompose(&instance);

    println!("Dig a first, then b, and so on; a dot is never worth digging.");
    for depth in 0..DEPTH {
        let letter = |x| {
            let pit = pits
                .block_of(cell(x, depth))
                .filter(|&pit| pits.block(pit).is_some_and(|pit| pit.weight() > 0));
            pit.map_or('.', |pit| char::from(b'a' + pit.min(25) as u8))
        };
        println!("{}", String::from_iter((0..WIDTH).map(letter)));
    }
    let blocks: Vec<_> = pits.blocks().map(|pit| pit.jobs().to_vec()).collect();
    let proven = check_certificate(&instance, &blocks, &pits.certificate(&instance));
    println!("The certificate of these {} pits holds: {}.", blocks.len(), proven.is_ok());
    Ok(())
}

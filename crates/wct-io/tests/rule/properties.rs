//! However a plan is written down, it is read as that plan, or it is refused.

use std::fmt::Write;

use proptest::collection::vec;
use proptest::prelude::*;
use wct_benches::strategy::config;

use crate::support::{read, summary};

#[derive(Clone, Debug)]
struct Job {
    duration: u32,
    weight: i32,
    /// Earlier jobs, in order.
    needs: Vec<usize>,
}

fn plans() -> impl Strategy<Value = Vec<Job>> {
    vec((1..12_u32, -3..12_i32, any::<u8>(), any::<u8>()), 2..9).prop_map(|jobs| {
        let job = |(at, (duration, weight, some, others)): (usize, (u32, i32, u8, u8))| Job {
            duration,
            weight,
            needs: (0..at).filter(|other| (some & others) >> other & 1 == 1).collect(),
        };
        jobs.into_iter().enumerate().map(job).collect()
    })
}

fn name(job: usize) -> String {
    format!("t{job}")
}

fn number(job: usize) -> String {
    (job + 1).to_string()
}

fn joined(jobs: &[usize], name: impl Fn(usize) -> String, separator: &str) -> String {
    jobs.iter().map(|&job| name(job)).collect::<Vec<_>>().join(separator)
}

/// A line for each job, from its index and its duration and weight.
fn lines(plan: &[Job], line: impl Fn(usize, &Job) -> String) -> Vec<String> {
    plan.iter().enumerate().map(|(at, job)| line(at, job)).collect()
}

fn table(plan: &[Job], header: &str, id: fn(usize) -> String, link: fn(usize) -> String) -> String {
    let rows = lines(plan, |at, job| {
        format!("{},{},{},{}\n", id(at), job.duration, job.weight, joined(&job.needs, link, " "))
    });
    format!("id,duration,weight,{header}\n{}", rows.concat())
}

fn arcs(plan: &[Job], arc: impl Fn(String, String) -> String) -> Vec<String> {
    let pairs = plan
        .iter()
        .enumerate()
        .flat_map(|(at, job)| job.needs.iter().map(move |&other| (other, at)));
    pairs.map(|(before, after)| arc(name(before), name(after))).collect()
}

/// The plan as [`summary`] writes it.
fn expected(plan: &[Job], id: fn(usize) -> String) -> String {
    let part = |mark: &str, value: String, default: &str| {
        if value == default { String::new() } else { format!("{mark}{value}") }
    };
    let line = |at: usize, job: &Job| {
        let (duration, weight) =
            (part(":", job.duration.to_string(), "1"), part("*", job.weight.to_string(), "1"));
        format!("{}{duration}{weight}{}", id(at), part("<", joined(&job.needs, id, ","), ""))
    };
    lines(plan, line).join(" ")
}

fn spellings(plan: &[Job]) -> Vec<String> {
    let numbers = |job: &Job| format!(r#""duration": {}, "weight": {}"#, job.duration, job.weight);
    let needs = |job: &Job| joined(&job.needs, |other| format!("{:?}", name(other)), ",");
    let nodes =
        lines(plan, |at, job| format!(r#"{{"id": "{}", {}}}"#, name(at), numbers(job))).join(",");
    let tracker = lines(plan, |at, job| {
        let links: String = (0..8)
            .map(|slot| {
                format!(",{}", job.needs.get(slot).map_or(String::new(), |&other| name(other)))
            })
            .collect();
        format!("{},{},{}{links}\n", name(at), job.duration, job.weight)
    });
    let plain =
        lines(plan, |at, job| format!("{},{},{}\n", name(at), job.duration, job.weight)).concat();
    vec![
        table(plan, "predecessors", name, name),
        table(plan, "upstream", name, name),
        format!(
            "Issue key,Original estimate,Value{}\n{}",
            ",Inward issue link (Blocks)".repeat(8),
            tracker.concat()
        ),
        format!(
            "id,duration,weight\n{plain}\nfrom,to\n{}",
            arcs(plan, |a, b| format!("{a},{b}\n")).concat()
        ),
        format!(
            "{{{}}}",
            lines(plan, |at, job| format!(
                r#""{}": {{{}, "needs": [{}]}}"#,
                name(at),
                numbers(job),
                needs(job)
            ))
            .join(",")
        ),
        format!(
            r#"{{"nodes": [{nodes}], "links": [{}]}}"#,
            arcs(plan, |a, b| format!(r#"{{"source": "{a}", "target": "{b}"}}"#)).join(",")
        ),
        format!(
            "digraph {{ {} {} }}",
            lines(plan, |at, job| format!(
                "{} [duration={}, weight={}]",
                name(at),
                job.duration,
                job.weight
            ))
            .join(" "),
            arcs(plan, |a, b| format!("{a} -> {b}")).join(" ")
        ),
    ]
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn every_spelling_gives_the_plan(plan in plans()) {
        for file in spellings(&plan) {
            prop_assert_eq!(summary(&read(&*file).jobs()), expected(&plan, name), "{}", file);
        }
    }

    #[test]
    fn links_under_any_header_are_not_dropped(plan in plans(), header in "q[a-z]{3,6}q") {
        prop_assume!(plan.iter().any(|job| !job.needs.is_empty()));
        for id in [name, number] {
            let case = read(table(&plan, &header, id, id));
            case.answer(&format!("--column predecessors={header}")).is(&expected(&plan, id));
        }
    }

    #[test]
    fn a_full_column_of_numbers_changes_nothing(plan in plans(), extra in vec(1..9_u8, 9)) {
        let plain = table(&plan, "predecessors", number, number);
        let cells = ["other".to_owned()].into_iter().chain(extra.iter().map(u8::to_string));
        let wider: String = plain.lines().zip(cells).map(|(line, cell)| format!("{line},{cell}\n")).collect();
        prop_assert_eq!(summary(&read(wider).jobs()), expected(&plan, number));
    }

    /// The plain way: a link between two rows is a link between all their subtasks.
    #[test]
    fn summaries_bind_their_subtasks(plan in plans(), steps in vec(0..4_usize, 9)) {
        let mut levels = vec![1];
        steps[1..plan.len()].iter().for_each(|step| levels.push((levels[levels.len() - 1] + 1_usize).min(step + 1)));
        let below = |row: usize| row..(row + 1..plan.len()).find(|&other| levels[other] <= levels[row]).unwrap_or(plan.len());
        let leaves = |row: usize| below(row).filter(move |&other| below(other).len() == 1);
        let mut file = String::from("id,outline level,predecessors\n");
        let mut flat = vec![Vec::new(); plan.len()];
        for (at, job) in plan.iter().enumerate() {
            writeln!(file, "{},{},{}", name(at), levels[at], joined(&job.needs, name, " ")).unwrap();
            for &other in job.needs.iter().filter(|&&other| !below(other).contains(&at)) {
                leaves(at).for_each(|leaf| flat[leaf].extend(leaves(other)));
            }
        }
        let rows = (0..plan.len()).filter(|&at| below(at).len() == 1).map(|at| format!("{},{}\n", name(at), joined(&flat[at], name, " ")));
        let flat = format!("id,predecessors\n{}", rows.collect::<String>());
        prop_assert_eq!(summary(&read(&*file).with("--column outline=outline level").jobs()), summary(&read(flat).jobs()), "{}", file);
    }
}

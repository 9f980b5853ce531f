//! Jobs on identical machines, finished as early as can be: a search over states.
//!
//! A state is how many jobs are placed and how long each machine then works. Machines are alike, so
//! their loads are kept sorted. A step places the next job, and weighs what it adds to the finish.
//!
//! The argument is the number of machines, 2 by default.

use std::error::Error;
use std::num::NonZeroUsize;

use arcwise_shortest_paths::implicit::a_star;

const JOBS: [u32; 7] = [10, 8, 6, 5, 4, 4, 3];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Plan {
    placed: usize,
    /// The longest first.
    loads: Vec<u32>,
}

impl Plan {
    fn with_next_job_on(&self, machine: usize) -> Self {
        let mut loads = self.loads.clone();
        loads[machine] += JOBS[self.placed];
        loads.sort_unstable_by(|a, b| b.cmp(a));
        Self { placed: self.placed + 1, loads }
    }
}

/// The finish, and the jobs of each machine that works.
type Timetable = (i128, Vec<Vec<u32>>);

fn schedule(machines: NonZeroUsize) -> Result<Timetable, Box<dyn Error>> {
    let machines = machines.get().min(JOBS.len());
    let steps = |plan: &Plan| {
        let plans = (0..machines).map(|machine| plan.with_next_job_on(machine));
        Vec::from_iter(plans.map(|next| (next.clone(), next.loads[0] - plan.loads[0])))
    };
    // No schedule ends before the mean load.
    let earliest = JOBS.iter().sum::<u32>().div_ceil(machines as u32);
    let estimate = |plan: &Plan| earliest.saturating_sub(plan.loads[0]);
    let start = Plan { placed: 0, loads: vec![0; machines] };
    let best = a_star(&start, steps, estimate, |plan| plan.placed == JOBS.len())?;

    let mut jobs = vec![Vec::new(); machines];
    for (plan, next) in best.states().iter().zip(&best.states()[1..]) {
        let machine = (0..machines).find(|&machine| plan.with_next_job_on(machine) == *next);
        jobs[machine.ok_or("each step places a job")?].push(JOBS[plan.placed]);
        jobs.sort_by_key(|jobs| std::cmp::Reverse(jobs.iter().sum::<u32>()));
    }
    Ok((best.length(), jobs))
}

fn main() -> Result<(), Box<dyn Error>> {
    let (finish, jobs) = schedule(std::env::args().nth(1).as_deref().unwrap_or("2").parse()?)?;
    (1..).zip(jobs).for_each(|(machine, jobs)| println!("machine {machine}: {jobs:?}"));
    println!("finished at {finish}");
    Ok(())
}

#[test]
fn two_machines_finish_at_20() {
    for (machines, earliest) in [(1, 40), (2, 20), (3, 14), (4, 11), (9, 10)] {
        let (finish, jobs) = schedule(NonZeroUsize::new(machines).unwrap()).unwrap();
        assert_eq!((finish, jobs[0].iter().sum::<u32>().into()), (earliest, earliest));
        let mut placed = jobs.concat();
        placed.sort_unstable_by(|a, b| b.cmp(a));
        assert_eq!(placed, JOBS);
    }
}

//! The transportation simplex.
//!
//! The basis is a tree over the rows, the columns and a root, which is the dummy column that takes
//! unused supply and the dummy row that covers unmet demand. The tree is kept strongly feasible, so
//! no choice of entering cells can cycle. Only a shortlist of cells is held as arcs; the rest of the
//! table is read in passes that cost one vector scan for each row.
//!
//! A solve runs in `i64`, with costs and amounts rounded if need be, and goes on from its last basis
//! in a wider lane until nothing that the answer uses was rounded.

mod answer;
mod classic;
mod coarse;
mod engine;
mod greedy;
mod groups;
mod hint;
mod model;
mod opening;
mod outline;
mod pricing;
mod ranging;
mod skewed;
mod survey;
mod textbook;

use arcwise_graph_core::machinery::{Big, Watch};
use arcwise_graph_core::transport::{Shortage, TransportError};
use arcwise_graph_core::{Cause, InputError, Place, Stopped};

use crate::step::Frame;
use crate::table::Slot;
use crate::unit::ApproxWord;
use crate::{Algorithm, Options, Start};
use answer::Answer;
pub(crate) use coarse::estimate_prices;
use engine::{Engine, Halt};
use hint::Hint;
pub(crate) use model::Model;
use model::{Balance, Instance};
use survey::Survey;

/// The most cells for which an observer gets the textbook rule unasked.
const TEXTBOOK_CELLS: usize = 10_000;
/// Up to this many cells, a first solve on rounded numbers saves nothing.
const SMALL: usize = 256;

/// What one solve leaves for the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    engine: Engine<i64, i64>,
    hint: Option<Hint>,
    keeps_hint: bool,
    pub(crate) algorithm: Option<Algorithm>,
    pub(crate) pivots: u64,
}

impl Memory {
    pub(crate) fn for_reuse() -> Self {
        Self { keeps_hint: true, ..Self::default() }
    }
}

/// What is wanted besides the plan. Either needs a lane that rounds no cost at all.
#[derive(Default)]
pub(crate) struct Extras<'a> {
    pub(crate) observer: Option<&'a mut dyn FnMut(&Frame<'_>)>,
    pub(crate) ranges: bool,
}

struct Run<'a, 'e> {
    model: &'a Model<'a>,
    algorithm: Algorithm,
    start: Start,
    balance: Balance,
    extras: Extras<'e>,
    hint: Option<Hint>,
    survey: Option<Survey>,
    keeps_hint: bool,
    pivots: u64,
}

pub(crate) fn solve(
    mut model: Model<'_>,
    options: &Options,
    memory: &mut Memory,
    extras: Extras<'_>,
    watch: &mut Watch<'_>,
) -> Result<Answer, TransportError> {
    model.table.find_outliers();
    if extras.observer.is_none() && !extras.ranges && model.table.cap_outliers() {
        let keeps_hint = std::mem::replace(&mut memory.keeps_hint, true);
        let answer = solve_as_read(&model, options, memory, Extras::default(), watch);
        memory.keeps_hint = keeps_hint;
        if !model.table.lift_cap_for(answer.as_ref().map(|answer| &answer.routes[..])) {
            return answer;
        }
    }
    solve_as_read(&model, options, memory, extras, watch)
}

fn solve_as_read(
    model: &Model<'_>,
    options: &Options,
    memory: &mut Memory,
    extras: Extras<'_>,
    watch: &mut Watch<'_>,
) -> Result<Answer, TransportError> {
    let algorithm = match options.algorithm {
        Algorithm::Auto if extras.observer.is_some() && model.table.size() <= TEXTBOOK_CELLS => {
            Algorithm::Dantzig
        }
        Algorithm::Auto => Algorithm::Shortlist,
        chosen => chosen,
    };
    let (start, keeps_hint) = (options.start, memory.keeps_hint);
    let hint = memory.hint.take().filter(|hint| start == Start::Auto && hint.fits(&model.table));
    let balance = Balance::Totals;
    let mut run =
        Run { model, algorithm, start, balance, extras, hint, survey: None, keeps_hint, pivots: 0 };
    let answer = run.widen_until_exact(&mut memory.engine, watch);
    (memory.hint, memory.algorithm, memory.pivots) = (run.hint, Some(algorithm), run.pivots);
    answer
}

impl Run<'_, '_> {
    fn widen_until_exact(
        &mut self,
        narrow: &mut Engine<i64, i64>,
        watch: &mut Watch<'_>,
    ) -> Result<Answer, TransportError> {
        if let Some(answer) = self.in_lane(narrow, watch)? {
            return Ok(answer);
        }
        if let Some(answer) = self.in_lane(&mut Engine::<i128, i128>::default(), watch)? {
            return Ok(answer);
        }
        // Amounts take no part in pricing, so wide ones alone slow a pivot far less.
        if !self.model.holds_amounts_in::<i128>()
            && let Some(answer) = self.in_lane(&mut Engine::<i128, Big>::default(), watch)?
        {
            return Ok(answer);
        }
        let answer = self.in_lane(&mut Engine::<Big, Big>::default(), watch)?;
        Ok(answer.expect("the widest lane rounds nothing"))
    }

    /// The answer, or `None` and a hint if the lane is too narrow for it.
    fn in_lane<L: ApproxWord, A: ApproxWord>(
        &mut self,
        engine: &mut Engine<L, A>,
        watch: &mut Watch<'_>,
    ) -> Result<Option<Answer>, TransportError> {
        let instance = Instance::<L, A>::new(self.model, self.balance);
        let needs_all = self.extras.observer.is_some() || self.extras.ranges;
        let small = self.model.table.size() <= SMALL;
        let worth_rounding = self.hint.is_none() && !small && self.extras.observer.is_none();
        let may_be_exact = instance.has_exact_amounts
            && (!(needs_all || small) || instance.holds_every_cost(watch)?);
        if !may_be_exact && !worth_rounding {
            return Ok(None);
        }

        watch.enter("finding a first plan");
        match (&self.hint, self.start) {
            (Some(hint), _) => hint.open(engine, &instance),
            (None, Start::Auto) => open(engine, &instance, watch)?,
            (None, start) => classic::open(engine, &instance, start, watch)?,
        }
        engine.survey = self.survey.take();
        watch.enter("pivoting");
        let ended = match (self.algorithm, &mut self.extras.observer) {
            (Algorithm::Shortlist, None) => {
                let is_too_narrow = |engine: &Engine<L, A>| {
                    !(may_be_exact && instance.holds_costs_of(engine, &engine.tree()))
                };
                pricing::optimize(engine, &instance, &is_too_narrow, watch)
            }
            (rule, observer) => {
                textbook::optimize(engine, &instance, rule, observer.as_deref_mut(), watch)
            }
        };
        self.pivots += engine.pivots;
        self.survey = engine.survey.take();
        let tree = engine.tree();
        let is_exact = may_be_exact && instance.holds_costs_of(engine, &tree);
        match ended {
            Ok(()) => {}
            Err(Halt::Stopped(stopped)) => return Err(stopped.into()),
            Err(Halt::Overflow(past)) => return Err(past.about("a price").into()),
            Err(Halt::Loop(slot)) if instance.holds_every_cost(watch)? => {
                return Err(endless_loop(self.model, slot).into());
            }
            Err(Halt::Loop(_)) => return Ok(None),
        }

        let is_dust = is_exact && self.is_short_by_rounding(&instance, engine, &tree);
        if self.keeps_hint || is_dust || !is_exact {
            self.hint = Some(Hint::of(engine, &instance, &tree));
        }
        if is_dust {
            self.balance = Balance::Each;
            return self.in_lane(engine, watch);
        }
        if !is_exact {
            return Ok(None);
        }
        watch.enter("writing the plan");
        let mut answer = answer::read(engine, &instance, &tree, watch)?;
        if self.extras.ranges {
            watch.enter("ranging the costs");
            answer.ranging = Some(ranging::find(engine, &instance, &tree, watch)?);
        }
        Ok(Some(answer))
    }

    /// Whether demand is unmet, by so little that the rounding of the masses may explain it.
    fn is_short_by_rounding<L: ApproxWord, A: ApproxWord>(
        &self,
        instance: &Instance<'_, L, A>,
        engine: &Engine<L, A>,
        tree: &engine::Tree<L, A>,
    ) -> bool {
        if self.balance == Balance::Each || self.model.shortage == Shortage::Priced {
            return false;
        }
        let unmet = engine.unmet(instance, tree);
        unmet > A::ZERO && unmet <= instance.total_leeway()
    }
}

/// The default first plan.
fn open<L: ApproxWord, A: ApproxWord>(
    engine: &mut Engine<L, A>,
    instance: &Instance<'_, L, A>,
    watch: &mut Watch<'_>,
) -> Result<(), Stopped> {
    if skewed::open(engine, instance, watch)? || coarse::open(engine, instance, watch)? {
        return Ok(());
    }
    greedy::open(engine, instance, watch)
}

fn endless_loop(model: &Model<'_>, slot: Slot) -> InputError {
    let place = Place::Cell(slot.row as usize, model.table.column(slot));
    let detail = "the route is on a loop through transshipment points that gains without limit";
    InputError::new(place, Cause::Cyclic, detail)
}

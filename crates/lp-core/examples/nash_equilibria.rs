//! The Nash equilibria of a two-player game that is not constant-sum, as exact fractions.
//!
//! Dominated strategies are removed first. Then each pair of supports is tried: a linear program
//! looks for a mixture on one support to which every strategy of the other is a best reply. Where
//! a pair of supports has many equilibria, it gives one of them.

use arcwise_lp_core::{Bounds, ColumnId, Model, Rational, Sense, Solver};

/// For each of the first player's strategies and each of the second's, what the two are paid.
struct Game(&'static [&'static [(i64, i64)]]);

/// Each confesses or keeps silent.
const PRISONERS: Game = Game(&[&[(-5, -5), (0, -20)], &[(-20, 0), (-1, -1)]]);
/// Two friends want to go out together, but not to the same place.
const OUTING: Game = Game(&[&[(3, 2), (0, 0)], &[(0, 0), (2, 3)]]);
/// An inspector picks one of two sites or stays home, and a smuggler picks a site or a detour.
const INSPECTION: Game =
    Game(&[&[(5, -2), (0, 3), (9, 0)], &[(0, 4), (4, -1), (9, 0)], &[(1, 4), (1, 3), (1, 9)]]);

/// A probability for each of a player's strategies.
type Mixture = Vec<Rational>;

impl Game {
    fn strategy_count(&self, player: usize) -> usize {
        [self.0.len(), self.0[0].len()][player]
    }

    fn payoff(&self, player: usize, own: usize, other: usize) -> i64 {
        if player == 0 { self.0[own][other].0 } else { self.0[other][own].1 }
    }

    /// Each player's strategies that are left when all dominated ones are gone.
    fn undominated(&self) -> [Vec<usize>; 2] {
        let mut left = [0, 1].map(|player| Vec::from_iter(0..self.strategy_count(player)));
        loop {
            let mut all =
                (0..2).flat_map(|player| (0..left[player].len()).map(move |at| (player, at)));
            match all.find(|&(player, at)| self.is_dominated(player, left[player][at], &left)) {
                Some((player, at)) => left[player].remove(at),
                None => return left,
            };
        }
    }

    /// Whether some mixture pays more than `strategy`, whatever the other player does.
    fn is_dominated(&self, player: usize, strategy: usize, left: &[Vec<usize>; 2]) -> bool {
        let (mut model, shares, margin) = mixing(&left[player]);
        for &other in &left[1 - player] {
            let paid = shares.iter().map(|&(own, share)| (share, self.payoff(player, own, other)));
            let to_beat = Bounds::at_least(self.payoff(player, strategy, other));
            constrain(&mut model, to_beat, paid.chain([(margin, -1)]));
        }
        Solver::new(model).solve().optimal().is_some_and(|best| *best.objective() > Rational::ZERO)
    }

    /// A mixture of just the player's support, against which the other's support is all best.
    fn mixture(&self, player: usize, supports: [&[usize]; 2]) -> Option<Mixture> {
        let (mut model, shares, least_share) = mixing(supports[player]);
        for &(_, share) in &shares {
            constrain(&mut model, Bounds::at_least(0), [(share, 1), (least_share, -1)]);
        }
        let (other, best_payoff) = (1 - player, model.add_column(0, Bounds::FREE));
        for reply in 0..self.strategy_count(other) {
            let paid = shares.iter().map(|&(own, share)| (share, self.payoff(other, reply, own)));
            let is_played = supports[other].contains(&reply);
            let bounds = if is_played { Bounds::exactly(0) } else { Bounds::at_most(0) };
            constrain(&mut model, bounds, paid.chain([(best_payoff, -1)]));
        }
        let best =
            Solver::new(model).solve().optimal().filter(|best| !best.objective().is_zero())?;
        let mut mixture = vec![Rational::ZERO; self.strategy_count(player)];
        for (own, share) in shares {
            mixture[own] = best.value(share)?;
        }
        Some(mixture)
    }

    fn equilibria(&self) -> Vec<[Mixture; 2]> {
        let [firsts, seconds] = self.undominated().map(|left| subsets(&left));
        let pairs = firsts.iter().flat_map(|a| seconds.iter().map(move |b| [&a[..], &b[..]]));
        pairs.filter_map(|pair| Some([self.mixture(0, pair)?, self.mixture(1, pair)?])).collect()
    }
}

/// A model with shares of `strategies` that add up to 1, and one free variable to maximize.
fn mixing(strategies: &[usize]) -> (Model, Vec<(usize, ColumnId)>, ColumnId) {
    let mut model = Model::new(Sense::Maximize);
    let shares = strategies.iter().map(|&own| (own, model.add_column(0, Bounds::at_least(0))));
    let shares: Vec<_> = shares.collect();
    constrain(&mut model, Bounds::exactly(1), shares.iter().map(|&(_, share)| (share, 1)));
    let goal = model.add_column(1, Bounds::FREE);
    (model, shares, goal)
}

fn constrain(model: &mut Model, bounds: Bounds, terms: impl IntoIterator<Item = (ColumnId, i64)>) {
    model.add_constraint(bounds, terms).expect("the columns are the model's own");
}

/// All but the empty one.
fn subsets(items: &[usize]) -> Vec<Vec<usize>> {
    let members = |set: usize| (0..items.len()).filter(move |at| set >> at & 1 == 1);
    (1..1 << items.len()).map(|set| members(set).map(|at| items[at]).collect()).collect()
}

fn report(game: &Game) -> Vec<String> {
    game.equilibria().iter().map(|[first, second]| format!("{first:?} and {second:?}")).collect()
}

fn main() {
    for (name, game) in [("prisoners", PRISONERS), ("outing", OUTING), ("inspection", INSPECTION)] {
        println!("{name}: {}", report(&game).join("; "));
    }
}

#[test]
fn both_prisoners_confess() {
    assert_eq!(PRISONERS.undominated(), [[0], [0]]);
    assert_eq!(report(&PRISONERS), ["[1, 0] and [1, 0]"]);
}

#[test]
fn the_friends_meet_at_either_place_or_leave_it_to_chance() {
    let expected = ["[1, 0] and [1, 0]", "[0, 1] and [0, 1]", "[3/5, 2/5] and [2/5, 3/5]"];
    assert_eq!(report(&OUTING), expected);
}

#[test]
fn only_mixtures_dominate_staying_home_and_then_the_detour() {
    assert_eq!(INSPECTION.undominated(), [[0, 1], [0, 1]]);
    assert_eq!(report(&INSPECTION), ["[1/2, 1/2, 0] and [4/9, 5/9, 0]"]);
}

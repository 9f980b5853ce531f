//! The usual headings that more than one reader looks for.

use super::Meaning;

pub(crate) const COST: Meaning = Meaning {
    what: "weights or costs",
    flag: "--weight",
    names: &["w", "len", "km", "miles", "minutes", "hours", "value", "score", "rate", "kosten"],
    words: &[
        "cost", "costs", "weight", "weights", "length", "distance", "dist", "time", "duration",
        "price", "profit", "profits",
    ],
};
pub(crate) const CAPACITY: Meaning = Meaning {
    what: "capacities",
    flag: "--capacity",
    names: &["ub", "max", "maximum", "limit", "max flow", "maximum flow", "bandwidth", "kapazität"],
    words: &["capacity", "capacities", "cap", "upper"],
};
pub(crate) const LOWER: Meaning = Meaning {
    what: "lower bounds",
    flag: "--lower",
    names: &[
        "lb",
        "low",
        "min",
        "minimum",
        "min flow",
        "minimum flow",
        "min capacity",
        "minimum capacity",
    ],
    words: &["lower"],
};

/// What heads the column of supplies, best first.
pub(crate) const SUPPLY: [&str; 11] = [
    "supply",
    "supplies",
    "capacity",
    "available",
    "availability",
    "angebot",
    "offer",
    "offre",
    "oferta",
    "stock",
    "production",
];
/// What starts the row of demands, best first.
pub(crate) const DEMAND: [&str; 11] = [
    "demand",
    "demands",
    "requirement",
    "requirements",
    "required",
    "bedarf",
    "nachfrage",
    "demande",
    "demanda",
    "need",
    "orders",
];
/// What marks a column as being for the way back, surest first.
pub(crate) const REVERSE: [&str; 6] = ["reverse", "rev", "reversed", "back", "backward", "return"];
/// What heads numbers of which more is better.
pub(crate) const GAIN: [&str; 18] = [
    "profit",
    "profits",
    "score",
    "scores",
    "benefit",
    "benefits",
    "revenue",
    "revenues",
    "utility",
    "reward",
    "gain",
    "payoff",
    "similarity",
    "rating",
    "affinity",
    "savings",
    "satisfaction",
    "gewinn",
];

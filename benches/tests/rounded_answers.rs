//! Answers that version 0.1.0 stored for masses that balance only up to rounding still verify.

use arcwise_graph_core::{Dense, Limits, Number};
use arcwise_verify::{LpError, max_flow, min_cost_flow, transportation};
use serde::de::DeserializeOwned;
use serde_json::Value;

fn read<T: DeserializeOwned>(stored: &Value) -> T {
    serde_json::from_value(stored.clone()).unwrap()
}

fn verdict<A: Number>(kind: &str, problem: &Value, outcome: &Value) -> Result<(), LpError> {
    let limits = Limits::default();
    match kind {
        "plan" => {
            transportation::check::<f64, A>(&read(problem), &read(outcome))?;
            transportation::check_lp::<f64, A>(&read(problem), &read(outcome), &limits)
        }
        "flow" => {
            min_cost_flow::check::<f64, A, Dense>(&read(problem), &read(outcome))?;
            min_cost_flow::check_lp::<f64, A, Dense>(&read(problem), &read(outcome), &limits)
        }
        "delivery" => {
            Ok(min_cost_flow::check_delivery::<f64, A, Dense>(&read(problem), &read(outcome))?)
        }
        _ => Ok(max_flow::check_circulation::<A, Dense>(&read(problem), &read(outcome))?),
    }
}

#[test]
fn each_is_confirmed() {
    let mut faults = Vec::new();
    for (line, text) in include_str!("stored/rounded.jsonl").lines().enumerate() {
        let (kind, name, problem, outcome): (String, String, Value, Value) =
            serde_json::from_str(text).unwrap();
        let verdict = match kind.split_once(' ').unwrap() {
            (kind, "f32") => verdict::<f32>(kind, &problem, &outcome),
            (kind, _) => verdict::<f64>(kind, &problem, &outcome),
        };
        faults.extend(
            verdict.err().map(|fault| format!("{kind}, {name}: line {}: {fault}", line + 1)),
        );
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

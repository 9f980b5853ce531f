//! Puts one flaw in the stored form of any answer.

use fastrand::Rng;
use serde_json::Value;

/// Words of the stored forms, each with what it is swapped for.
const OPPOSITES: [[&str; 2]; 4] =
    [["surplus", "shortage"], ["source", "sink"], ["cut", "source"], ["minimize", "maximize"]];

pub(crate) fn spoil(stored: &mut Value, rng: &mut Rng) {
    if rng.u8(..4) == 0 && drop_remainders(stored) {
        return;
    }
    let mut value = stored;
    loop {
        let count = match &*value {
            Value::Array(items) if rng.u8(..4) > 0 => items.len(),
            Value::Object(fields) => fields.keys().filter(|&key| key != "format_version").count(),
            _ => 0,
        };
        if count == 0 {
            return change(value, rng);
        }
        let at = rng.u32(..count as u32) as usize;
        let inner = match value {
            Value::Array(items) => items.get_mut(at),
            Value::Object(fields) => {
                fields.iter_mut().filter(|field| field.0 != "format_version").nth(at).map(|x| x.1)
            }
            _ => None,
        };
        let Some(inner) = inner else { return };
        value = inner;
    }
}

/// Returns whether there were any.
fn drop_remainders(value: &mut Value) -> bool {
    match value {
        Value::Array(items) => items.iter_mut().fold(false, |any, x| drop_remainders(x) | any),
        Value::Object(fields) => {
            let own = fields.remove("remainders").is_some_and(|list| list[0] != Value::Null);
            fields.values_mut().fold(own, |any, field| drop_remainders(field) | any)
        }
        _ => false,
    }
}

fn change(value: &mut Value, rng: &mut Rng) {
    let choice = usize::from(rng.u8(..4));
    match value {
        Value::Bool(flag) => *flag = !*flag,
        Value::String(word) => {
            if let Some(pair) = OPPOSITES.iter().find(|pair| pair.contains(&word.as_str())) {
                *word = pair[usize::from(pair[0] == word)].into();
            }
        }
        Value::Number(number) => {
            *value = match (number.as_i64(), number.as_f64().unwrap_or_default()) {
                (Some(x), _) => [x.wrapping_add(1), x.wrapping_sub(1), 0, x / 2][choice].into(),
                (_, x) => [x.next_up(), x.next_down(), x * (1.0 + 1e-10), -x][choice].into(),
            };
        }
        Value::Array(items) if !items.is_empty() => {
            let [a, b] = [(); 2].map(|()| rng.u32(..items.len() as u32) as usize);
            match choice {
                0 => items.swap(a, b),
                1 => items.insert(a, items[a].clone()),
                2 => drop(items.remove(a)),
                _ => items.clear(),
            }
        }
        Value::Null => *value = 0.into(),
        _ => {}
    }
}

//! Pieces that every serialized problem and answer is made of.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use crate::{Cause, InputError, Number, Place};

/// The `format_version` field: written as the current version, and refused if it is another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FormatVersion;

const CURRENT: u32 = 1;

impl Serialize for FormatVersion {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u32(CURRENT)
    }
}

impl<'de> Deserialize<'de> for FormatVersion {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match u32::deserialize(deserializer)? {
            CURRENT => Ok(Self),
            other => Err(D::Error::custom(format!(
                "format version {other} is unknown; this release reads version {CURRENT}"
            ))),
        }
    }
}

/// Serializes an iterator without collecting it.
#[derive(Debug)]
pub struct Sequence<T>(pub T);

impl<T: Iterator<Item: Serialize> + Clone> Serialize for Sequence<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

/// A stored wide number in the caller's type, if that holds it exactly.
pub fn restore<T: Number>(wide: T::Wide, place: Place) -> Result<T, InputError> {
    let value = T::narrow(wide);
    if value.widen() == wide {
        return Ok(value);
    }
    let detail = format!("{wide} does not fit {}", std::any::type_name::<T>());
    Err(InputError::new(place, Cause::Overflow, detail))
}

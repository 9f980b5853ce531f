//! The one place where a crate names its methods.

use crate::{Cause, InputError, Place};

/// Defines an enum whose variants are each followed by `= "name"`, with `ALL`, `name`, `Display`
/// and `FromStr`.
#[doc(hidden)]
#[macro_export]
macro_rules! algorithms {
    (
        $(#[$attribute:meta])*
        pub enum $type:ident { $($(#[$variant_attribute:meta])* $variant:ident = $name:literal,)* }
    ) => {
        $(#[$attribute])*
        pub enum $type { $($(#[$variant_attribute])* $variant,)* }

        impl $type {
            /// Every choice.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The name on the command line and in reports.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }

        impl ::std::fmt::Display for $type {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                f.pad(self.name())
            }
        }

        /// Reads what [`name`](Self::name) gives. The error lists all names.
        impl ::std::str::FromStr for $type {
            type Err = $crate::InputError;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                $crate::machinery::position_of_name(name, &[$($name),*]).map(|at| Self::ALL[at])
            }
        }
    };
}

/// Where `name` is among `names`.
pub fn position_of_name(name: &str, names: &[&str]) -> Result<usize, InputError> {
    names.iter().position(|&known| known == name).ok_or_else(|| {
        let detail = format!("{name:?} is not one of {}", names.join(", "));
        InputError::new(Place::Problem, Cause::Unsupported, detail)
    })
}

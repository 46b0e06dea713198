//! The macro that makes a field, a specification and a parser of each line of the list of options.

/// Each entry is its help, then `field: type, "VALUE", "example", [commands];`.
macro_rules! options {
    ($($group:literal {$(
        #[doc = $help:literal]
        $field:ident: $type:ty, $value_name:literal, $example:literal
        $(, [$($command:ident $(: $own:literal)?),*])?;
    )*})*) => {
        /// The options of a job, any of which may be unset. As serde data it is a table by name.
        #[derive(Debug, Clone, Default, PartialEq)]
        pub struct Options {
            $($(pub(crate) $field: Option<$type>,)*)*
        }

        impl OptionSpec {
            /// Every option, in the order of help.
            pub const ALL: &[Self] = &[$($(Self {
                name: plain(stringify!($field)),
                shape: <$type as Typed>::SHAPE,
                value_name: $value_name,
                group: $group,
                example: $example,
                help: $help,
                commands: &[$($((Command::$command, concat!($($own)?))),*)?],
            },)*)*];
        }

        impl Options {
            /// Sets an option by its exact name; null unsets it.
            pub(crate) fn assign(&mut self, name: &str, value: &Value) -> Result<(), String> {
                $($(if name == plain(stringify!($field)) {
                    self.$field = (!value.is_null()).then(|| Typed::read(value)).transpose()?;
                })*)*
                Ok(())
            }

            /// The value of an option, if it is set.
            pub fn get(&self, name: &str) -> Option<Value> {
                $($(if name == plain(stringify!($field)) {
                    return self.$field.as_ref().map(Typed::write);
                })*)*
                None
            }

            /// These options, with those of `weaker` where they are unset. Tables are merged by name.
            #[must_use]
            pub fn over(self, weaker: Self) -> Self {
                Self {$($($field: match (self.$field, weaker.$field) {
                    (Some(own), Some(weaker)) => Some(own.over(weaker)),
                    (own, weaker) => own.or(weaker),
                },)*)*}
            }

            /// The paths that are set, each with its option's name.
            pub(crate) fn paths(&mut self) -> Vec<(&'static str, &mut std::path::PathBuf)> {
                let all = [$($((plain(stringify!($field)), self.$field.as_mut().and_then(Typed::path)),)*)*];
                all.into_iter().filter_map(|(name, path)| Some((name, path?))).collect()
            }
        }
    };
}
pub(super) use options;

/// A field's name without the `r#` that a keyword of Rust needs.
pub(super) const fn plain(field: &'static str) -> &'static str {
    if matches!(field.as_bytes(), [b'r', b'#', ..]) { field.split_at(2).1 } else { field }
}

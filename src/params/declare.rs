//! The macros that declare settings.

/// Declares a group of settings whose keys share a prefix. A field's doc comment is its line of help.
///
/// An `Option` also takes `auto`, and names the value that shaders and controls then get: `= None, usually 0.5;`.
///
/// ```text
/// settings! {
///     pub struct HairSettings: "hair." {
///         /// How much a strand narrows towards its tip.
///         taper: f32 = 0.9, range 0..=1, classic 0.0;
///     }
/// }
/// ```
macro_rules! settings {
    ($(#[$meta:meta])* pub struct $name:ident: $prefix:literal {
        $(
            $(#[doc = $help:literal])+
            $field:ident: $type:ty = $default:expr $(, range $low:literal..=$high:literal)? $(, classic $classic:expr)?
                $(, usually $usual:expr)?;
        )+
    }) => {
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq)]
        pub struct $name {
            $($(#[doc = $help])+ pub $field: $type,)+
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)+ }
            }
        }

        impl $crate::params::Table for $name {
            fn get(&self, key: &str) -> Option<$crate::params::Value> {
                match key.strip_prefix($prefix)? {
                    $(stringify!($field) => Some($crate::params::Typed::to_value(&self.$field)),)+
                    _ => None,
                }
            }

            fn put(&mut self, key: &str, value: &$crate::params::Value) -> bool {
                match key.strip_prefix($prefix) {
                    $(Some(stringify!($field)) => {
                        $crate::params::Typed::from_value(value).map(|typed| self.$field = typed).is_some()
                    })+
                    _ => false,
                }
            }

            fn specs() -> Vec<$crate::params::Spec> {
                use $crate::params::Typed;
                vec![$($crate::params::Spec {
                    key: concat!($prefix, stringify!($field)),
                    help: concat!($($help),+).trim(),
                    kind: <$type>::kind(
                        None$(.or(Some($low as f32..=$high as f32)))?.unwrap_or(0.0..=1.0),
                    ),
                    default: <$type>::to_value(&$default),
                    classic: None$(.or(Some(<$type>::to_value(&$classic))))?,
                    usual: None$(.or(Some(<$type>::to_value(&Some($usual)))))?,
                },)+]
            }
        }
    };
}

/// Joins groups of settings into one table.
macro_rules! groups {
    ($(#[$meta:meta])* pub struct $name:ident { $($field:ident: $type:ty,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct $name {
            $(pub $field: $type,)+
        }

        impl $crate::params::Table for $name {
            fn get(&self, key: &str) -> Option<$crate::params::Value> {
                None$(.or_else(|| self.$field.get(key)))+
            }

            fn put(&mut self, key: &str, value: &$crate::params::Value) -> bool {
                $(self.$field.put(key, value))||+
            }

            fn specs() -> Vec<$crate::params::Spec> {
                [$(<$type>::specs()),+].concat()
            }
        }
    };
}

/// Declares an enum that a setting can hold. Shaders know its values as `NOUN_NAME`.
macro_rules! choice {
    ($(#[$meta:meta])* pub enum $name:ident: $noun:literal { $($variant:ident = $text:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($variant,)+
        }

        impl $crate::params::Typed for $name {
            fn kind(_: std::ops::RangeInclusive<f32>) -> $crate::params::ValueKind {
                $crate::params::ValueKind::Choice($crate::params::Choices { noun: $noun, names: vec![$($text),+] })
            }

            fn to_value(&self) -> $crate::params::Value {
                $crate::params::Value::Choice(*self as usize)
            }

            fn from_value(value: &$crate::params::Value) -> Option<Self> {
                match value {
                    $crate::params::Value::Choice(index) => [$(Self::$variant),+].get(*index).copied(),
                    _ => None,
                }
            }
        }
    };
}

pub(crate) use {choice, groups, settings};

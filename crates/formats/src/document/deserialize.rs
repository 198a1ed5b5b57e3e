//! Typed values from nodes. Names match in any letter case, counts may be written as 1e6 or
//! 1_000_000, and an unknown key is always an error, whatever the type's serde attributes say.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt::Display;
use std::marker::PhantomData;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{self, Deserialize, DeserializeOwned, Deserializer, IntoDeserializer, Visitor};

use super::{Node, Value, same_name};
use crate::Error;
use crate::fields::{parse_number, with_thousands};
use crate::hints::{excerpt, unknown};

/// A value with the place where it was written, for errors that only a later step can find.
#[derive(Debug, Clone)]
pub struct Placed<T> {
    /// The value.
    pub value: T,
    /// Its place.
    pub node: Node,
}

/// A value of several forms, which a function of its own reads from the node. `T` describes it in
/// the schema.
pub type Unparsed<T> = Placed<Schematic<T>>;

/// Stands for a `T` in the schema, and takes any value.
#[derive(Debug)]
pub struct Schematic<T>(PhantomData<T>);

impl<T> Clone for Schematic<T> {
    fn clone(&self) -> Self {
        Self(PhantomData)
    }
}

impl<T> std::ops::Deref for Placed<T> {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.node
    }
}

thread_local! {
    /// serde has no way to pass a node to the type that is read from it.
    static IN_HAND: Cell<Option<Node>> = const { Cell::new(None) };
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Placed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Placing<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for Placing<T> {
            type Value = Placed<T>;

            fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.write_str("a value")
            }

            fn visit_newtype_struct<D: Deserializer<'de>>(
                self,
                inner: D,
            ) -> Result<Placed<T>, D::Error> {
                let node = IN_HAND.take().ok_or_else(|| de::Error::custom("is in no document"))?;
                Ok(Placed { value: T::deserialize(inner)?, node })
            }
        }
        deserializer.deserialize_newtype_struct("Placed", Placing(PhantomData))
    }
}

impl<'de, T> Deserialize<'de> for Schematic<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        de::IgnoredAny::deserialize(deserializer).map(|_| Self(PhantomData))
    }
}

macro_rules! described_by_t { ($($type:ident)*) => {$( impl<T: JsonSchema> JsonSchema for $type<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        T::schema_name()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        generator.subschema_for::<T>() } }
    )*};
}
described_by_t!(Placed Schematic);

/// An error, with or without its place.
#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error(transparent)]
    Placed(Error),
    #[error("{0}")]
    Unplaced(String),
}

impl de::Error for Fault {
    fn custom<T: Display>(cause: T) -> Self {
        Self::Unplaced(cause.to_string())
    }

    fn missing_field(field: &'static str) -> Self {
        Self::Unplaced(crate::hints::missing(field))
    }
}

impl Node {
    /// This value as a `T`.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, Error> {
        T::deserialize(self).map_err(|fault| self.place_fault(fault))
    }

    /// Reads a map that holds the keys of two structs.
    pub fn parse_both<A: DeserializeOwned, B: DeserializeOwned>(&self) -> Result<(A, B), Error> {
        let (first, second) = (field_names::<A>(), field_names::<B>());
        self.known_keys(&[first, second].concat()).map_err(|fault| self.place_fault(fault))?;
        Ok((self.parse_part()?, self.parse_part()?))
    }

    /// Reads those keys of a map that belong to a struct, and passes over the others.
    pub fn parse_part<T: DeserializeOwned>(&self) -> Result<T, Error> {
        self.filtered(|key| field_names::<T>().iter().any(|name| same_name(key, name))).parse()
    }

    fn place_fault(&self, fault: Fault) -> Error {
        match fault {
            Fault::Placed(error) => error,
            Fault::Unplaced(cause) => self.error(cause),
        }
    }

    fn placed<T>(&self, result: Result<T, Fault>) -> Result<T, Fault> {
        result.map_err(|fault| Fault::Placed(self.place_fault(fault)))
    }

    fn expected(&self, what: &str) -> Fault {
        let found = match &self.value {
            Value::Null => "nothing".into(),
            Value::List(_) => "a list".into(),
            Value::Map(_) => "a map".into(),
            Value::Float(value) if value.is_nan() => "NaN".into(),
            _ => format!("`{}`", excerpt(&self.spelt().unwrap_or_default())),
        };
        let text = self.spelt().unwrap_or_default();
        let hint = match (with_thousands(&text), parse_number(&text.replacen(',', ".", 1))) {
            (Some(count), _) if what.contains("whole") => {
                format!(
                    "; if that separates thousands, write {count}, and otherwise leave out the decimals"
                )
            }
            (_, Some(_)) if text.contains(',') => "; write a decimal point".into(),
            _ => String::new(),
        };
        Fault::Placed(self.error(format!("expected {what}, but found {found}{hint}")))
    }

    fn scalar_text(&self) -> Option<String> {
        match &self.value {
            Value::Bool(value) => Some(value.to_string()),
            Value::Integer(value) => Some(value.to_string()),
            Value::Float(value) => Some(format!("{value:?}")),
            Value::Text(text) => Some(text.clone()),
            _ => None,
        }
    }

    fn spelt(&self) -> Option<String> {
        self.spelling.as_deref().map(Into::into).or_else(|| self.scalar_text())
    }

    fn number(&self) -> Option<f64> {
        parse_number(&self.scalar_text()?).filter(|number| number.is_finite())
    }

    fn integer(&self) -> Option<i128> {
        // 100.000 is a hundred in some countries, and a hundred thousand in others.
        with_thousands(&self.spelt()?).is_none().then_some(())?;
        let exact = self.scalar_text()?.replace('_', "").parse().ok();
        exact.or_else(|| {
            self.number().filter(|number| number.fract() == 0.0).map(|number| number as i128)
        })
    }

    fn known_keys(&self, names: &[&'static str]) -> Result<Vec<(&'static str, &Node)>, Fault> {
        if !matches!(self.value, Value::Map(_) | Value::Null) {
            return Err(self.expected("a map of keys and values"));
        }
        let mut entries = Vec::new();
        for (key, node) in self.entries() {
            let name = names.iter().find(|name| same_name(key, name));
            entries.push((
                *name.ok_or_else(|| {
                    Fault::Placed(node.error(unknown("key", key, names.iter().copied())))
                })?,
                node,
            ));
        }
        Ok(entries)
    }
}

/// The keys of a struct, which serde tells to a deserializer and to no one else.
fn field_names<T: DeserializeOwned>() -> &'static [&'static str] {
    struct Listener<'a>(&'a mut &'static [&'static str]);
    impl<'de> Deserializer<'de> for Listener<'_> {
        type Error = Fault;

        fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Fault> {
            Err(Fault::Unplaced(String::new()))
        }

        fn deserialize_struct<V: Visitor<'de>>(
            self,
            _: &str,
            fields: &'static [&'static str],
            visitor: V,
        ) -> Result<V::Value, Fault> {
            *self.0 = fields;
            self.deserialize_any(visitor)
        }

        serde::forward_to_deserialize_any! {
            bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
            newtype_struct seq tuple tuple_struct map enum identifier ignored_any
        }
    }
    let mut names: &[&str] = &[];
    let _ = T::deserialize(Listener(&mut names));
    names
}

impl<'de> IntoDeserializer<'de, Fault> for &Node {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! integers {
    ($($method:ident $visit:ident $type:ty, $what:literal;)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            let value = self.integer().and_then(|value| <$type>::try_from(value).ok());
            self.placed(visitor.$visit(value.ok_or_else(|| self.expected($what))?))
        }
    )*};
}

impl<'de> Deserializer<'de> for &Node {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.placed(match &self.value {
            Value::Null => visitor.visit_unit(),
            Value::Bool(value) => visitor.visit_bool(*value),
            Value::Integer(value) if *value < 0 => self.deserialize_i64(visitor),
            Value::Integer(_) => self.deserialize_u64(visitor),
            Value::Float(_) => self.deserialize_f64(visitor),
            Value::Text(text) => visitor.visit_str(text),
            Value::List(items) => SeqDeserializer::new(items.iter()).deserialize_any(visitor),
            Value::Map(entries) => visitor.visit_map(MapDeserializer::new(
                entries.iter().map(|(key, node)| (key.as_str(), node)),
            )),
        })
    }

    integers! {
        deserialize_u8 visit_u8 u8, "a whole number from 0 to 255";
        deserialize_u16 visit_u16 u16, "a whole number from 0 to 65535";
        deserialize_u32 visit_u32 u32, "a whole number from 0 up";
        deserialize_u64 visit_u64 u64, "a whole number from 0 up to 1.8e19";
        deserialize_i32 visit_i32 i32, "a whole number";
        deserialize_i64 visit_i64 i64, "a whole number";
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_f64(visitor)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.placed(
            visitor.visit_f64(self.number().ok_or_else(|| self.expected("a finite number"))?),
        )
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.placed(visitor.visit_string(self.spelt().ok_or_else(|| self.expected("text"))?))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if matches!(self.value, Value::Null) {
            visitor.visit_none()
        } else {
            visitor.visit_some(self)
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        IN_HAND.set(Some(self.clone()));
        self.placed(visitor.visit_newtype_struct(self))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.placed(visitor.visit_map(MapDeserializer::new(self.known_keys(fields)?.into_iter())))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if let Value::Map(_) = self.value {
            let entries = MapDeserializer::new(self.known_keys(variants)?.into_iter());
            return self.placed(visitor.visit_enum(MapAccessDeserializer::new(entries)));
        }
        let text = self
            .scalar_text()
            .ok_or_else(|| self.expected(&format!("one of {}", variants.join(", "))))?;
        self.placed(match variants.iter().find(|variant| same_name(variant, &text)) {
            Some(variant) => visitor.visit_enum(variant.into_deserializer()),
            None => Err(Fault::Unplaced(unknown("name", &text, variants.iter().copied()))),
        })
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 char str bytes byte_buf unit unit_struct seq tuple tuple_struct map identifier
    }
}

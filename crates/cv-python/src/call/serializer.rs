//! Turns any serde value into a [`Tree`].

use serde::de::value::Error;
use serde::ser::{self, Serialize, Serializer};

use super::Tree;

type Planted = Result<Tree, Error>;

pub struct Planter;

/// A variant that holds a value is `{variant: value}`, as it is written in an argument.
fn tagged(variant: &str, value: Tree) -> Tree {
    Tree::Dict(vec![(Tree::Text(variant.into()), value)])
}

fn dict(fields: Vec<(&'static str, Tree)>) -> Tree {
    Tree::Dict(fields.into_iter().map(|(name, value)| (Tree::Text(name.into()), value)).collect())
}

macro_rules! scalars {
    ($($method:ident $type:ty => $variant:ident,)*) => {$(
        fn $method(self, value: $type) -> Planted {
            Ok(Tree::$variant(value.into()))
        }
    )*};
}

impl Serializer for Planter {
    type Ok = Tree;
    type Error = Error;
    type SerializeSeq = Items;
    type SerializeTuple = Items;
    type SerializeTupleStruct = Items;
    type SerializeTupleVariant = Items;
    type SerializeMap = Items;
    type SerializeStruct = Fields;
    type SerializeStructVariant = Fields;

    scalars! {
        serialize_bool bool => Bool,
        serialize_i8 i8 => Integer,
        serialize_i16 i16 => Integer,
        serialize_i32 i32 => Integer,
        serialize_i64 i64 => Integer,
        serialize_u8 u8 => Integer,
        serialize_u16 u16 => Integer,
        serialize_u32 u32 => Integer,
        serialize_u64 u64 => Integer,
        serialize_f32 f32 => Float,
        serialize_f64 f64 => Float,
        serialize_char char => Text,
        serialize_str &str => Text,
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Planted {
        self.collect_seq(bytes)
    }

    fn serialize_none(self) -> Planted {
        Ok(Tree::None)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Planted {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Planted {
        Ok(Tree::None)
    }

    fn serialize_unit_struct(self, _: &'static str) -> Planted {
        Ok(Tree::None)
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Planted {
        self.serialize_str(variant)
    }

    /// A struct that guards its private fields in another is known by the outer name.
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &'static str, value: &T) -> Planted {
        Ok(match value.serialize(self)? {
            Tree::Struct(_, fields) => Tree::Struct(name, fields),
            other => other,
        })
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Planted {
        let value = value.serialize(self)?;
        Ok(match (name, variant) {
            ("Result", "Ok") => value,
            ("Result", _) => Tree::Struct("Undefined", vec![("reason", value)]),
            _ => tagged(variant, value),
        })
    }

    fn serialize_seq(self, len: Option<usize>) -> Result<Items, Error> {
        Ok(Items("", Vec::with_capacity(len.unwrap_or(0))))
    }

    fn serialize_tuple(self, len: usize) -> Result<Items, Error> {
        self.serialize_seq(Some(len))
    }

    fn serialize_tuple_struct(self, _: &'static str, len: usize) -> Result<Items, Error> {
        self.serialize_seq(Some(len))
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Items, Error> {
        Ok(Items(variant, Vec::new()))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Items, Error> {
        self.serialize_seq(None)
    }

    fn serialize_struct(self, name: &'static str, len: usize) -> Result<Fields, Error> {
        Ok(Fields(name, Vec::with_capacity(len + 2)))
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        len: usize,
    ) -> Result<Fields, Error> {
        self.serialize_struct(variant, len)
    }
}

/// Items, under the name of their variant if they have one.
pub struct Items(&'static str, Vec<Tree>);

macro_rules! items {
    ($($trait:ident: $($method:ident),* => |$items:ident| $end:expr;)*) => {$(
        impl ser::$trait for Items {
            type Ok = Tree;
            type Error = Error;

            $(fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
                value.serialize(Planter).map(|item| self.1.push(item))
            })*

            fn end(self) -> Planted {
                let $items = self;
                Ok($end)
            }
        }
    )*};
}

items! {
    SerializeSeq: serialize_element => |items| Tree::List(items.1);
    SerializeTuple: serialize_element => |items| Tree::Tuple(items.1);
    SerializeTupleStruct: serialize_field => |items| Tree::Tuple(items.1);
    SerializeTupleVariant: serialize_field => |items| tagged(items.0, Tree::Tuple(items.1));
    SerializeMap: serialize_key, serialize_value => |items| {
        let mut items = items.1.into_iter();
        Tree::Dict(std::iter::from_fn(|| items.next().zip(items.next())).collect())
    };
}

/// Fields, under the name of their struct or variant.
pub struct Fields(&'static str, Vec<(&'static str, Tree)>);

macro_rules! fields {
    ($($trait:ident => |$fields:ident| $end:expr;)*) => {$(
        impl ser::$trait for Fields {
            type Ok = Tree;
            type Error = Error;

            fn serialize_field<T>(&mut self, name: &'static str, value: &T) -> Result<(), Error>
            where
                T: Serialize + ?Sized,
            {
                value.serialize(Planter).map(|value| self.1.push((name, value)))
            }

            /// JSON leaves an absent field out, but an attribute should always be there.
            fn skip_field(&mut self, name: &'static str) -> Result<(), Error> {
                self.1.push((name, Tree::None));
                Ok(())
            }

            fn end(self) -> Planted {
                let $fields = self;
                Ok($end)
            }
        }
    )*};
}

fields! {
    SerializeStruct => |fields| match fields.0 {
        "Range" => dict(fields.1),
        name => Tree::Struct(name, fields.1),
    };
    SerializeStructVariant => |fields| tagged(fields.0, dict(fields.1));
}

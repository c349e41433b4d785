//! Registers, and the fields in them.

/// A byte of the register map.
#[derive(Clone, Copy, Debug)]
pub struct Register {
    pub address: u8,
    pub name: &'static str,
}

/// A named value in one or more registers.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// The datasheet's name, in upper case.
    pub name: &'static str,
    /// Its other spellings in the datasheet.
    pub aliases: &'static [&'static str],
    /// Where its bits are, least significant part first.
    pub parts: &'static [Part],
    pub access: Access,
    pub reset: u32,
    pub about: &'static str,
}

/// Adjacent bits of one register.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub address: u8,
    pub lsb: u8,
    pub width: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    ReadWrite,
    ReadOnly,
    WriteOnly,
}

impl Part {
    pub const fn new(address: u8, lsb: u8, width: u8) -> Self {
        Self { address, lsb, width }
    }

    /// The part's bits in its register.
    pub const fn mask(&self) -> u8 {
        (u8::MAX >> (8 - self.width)) << self.lsb
    }
}

impl Field {
    pub fn width(&self) -> u32 {
        self.parts.iter().map(|part| u32::from(part.width)).sum()
    }

    /// Each part, with the bit of the field at which it starts.
    pub fn placed_parts(&self) -> impl Iterator<Item = (Part, u32)> {
        self.parts.iter().scan(0, |next, &part| {
            let start = *next;
            *next += u32::from(part.width);
            Some((part, start))
        })
    }

    /// The field's value, given the registers by address.
    pub fn get(&self, register: impl Fn(u8) -> u8) -> u32 {
        self.placed_parts().map(|(part, at)| u32::from((register(part.address) & part.mask()) >> part.lsb) << at).sum()
    }

    /// For each part, the bits that `value` puts in its register.
    pub fn split(&self, value: u32) -> impl Iterator<Item = (Part, u8)> {
        self.placed_parts().map(move |(part, at)| (part, ((value >> at) as u8) << part.lsb & part.mask()))
    }
}

/// Declares each field as a constant, and `FIELDS` as the list of them. A part is (address, lowest bit, width).
/// `as "NAME"` gives a datasheet's name that is no identifier.
macro_rules! fields {
    ($($name:ident $(as $text:literal)? [$($alias:literal),*] $(($address:expr, $lsb:expr, $width:expr))+
        $access:ident $reset:literal $about:literal;)+) => {
        $(pub(crate) const $name: $crate::description::Field = $crate::description::Field {
            name: [$($text,)? stringify!($name)][0],
            aliases: &[$($alias),*],
            parts: &[$($crate::description::Part::new($address, $lsb, $width)),+],
            access: $crate::description::Access::$access,
            reset: $reset,
            about: $about,
        };)+
        pub(crate) static FIELDS: &[$crate::description::Field] = &[$($name),+];
    };
}
pub(crate) use fields;

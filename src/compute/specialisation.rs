//! Pipeline specialisation: the features that are compiled out of the kernels of a world that lacks them.

/// The overrides in `shaders/common/uniforms.wgsl`.
const NAMES: [&str; 7] = [
    "HAS_COLLIDERS",
    "HAS_CONTACTS",
    "HAS_FAR_SPRINGS",
    "HAS_COMPONENTS",
    "HAS_BENT_EDGES",
    "HAS_SEALED_AIR",
    "HAS_BODIES",
];

/// A bit for each override of [`NAMES`] that is true.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Specialisation(u8);

impl Specialisation {
    pub const COUNT: usize = 1 << NAMES.len();

    /// In the order of [`NAMES`].
    pub fn new(overrides: [bool; NAMES.len()]) -> Self {
        Self((0..).zip(overrides).map(|(bit, is_set)| u8::from(is_set) << bit).sum())
    }

    /// The overrides that a kernel reads, besides declaring them.
    pub fn read_by(source: &str) -> Self {
        Self::new(NAMES.map(|name| source.matches(name).count() > 1))
    }

    /// The same, with and without colliders, and with and without contacts.
    pub fn with_any_contact(self) -> impl Iterator<Item = Self> {
        (0..4).map(move |bits| Self(self.0 & !3 | bits))
    }

    pub fn within(self, read: Self) -> Self {
        Self(self.0 & read.0)
    }

    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn constants(self) -> impl Iterator<Item = (&'static str, f64)> {
        (0..).zip(NAMES).map(move |(bit, name)| (name, (self.0 >> bit & 1).into()))
    }
}

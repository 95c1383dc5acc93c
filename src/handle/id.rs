//! The public handles.

use super::slots::Key;

macro_rules! handles {
    ($($(#[$doc:meta])* $id:ident as $kind:ident;)*) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
            pub struct $id(pub(crate) Key);

            impl $id {
                /// The handle as an integer, for hosts that store handles outside Rust. It is never 0, and means
                /// nothing to another world or process.
                pub fn to_bits(self) -> u128 {
                    self.0.to_bits()
                }

                /// The handle whose `to_bits` gave `bits`. Any other integer gives a stale handle.
                pub fn from_bits(bits: u128) -> Self {
                    Self(Key::from_bits(bits))
                }
            }

            impl From<$id> for ObjectId {
                fn from(id: $id) -> Self {
                    Self::$kind(id)
                }
            }
        )*

        /// A handle of any kind. Each kind of handle converts into it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum ObjectId {
            $(#[doc = concat!("A [`", stringify!($id), "`].")] $kind($id)),*
        }
    };
}

handles! {
    /// Names a cloth in a [`World`](crate::World). Once the cloth is removed, using it is an error.
    ClothId as Cloth;
    /// Names a set of pinned vertices. Once it is released, or its cloth removed, using it is an error.
    PinId as Pin;
    /// Names a collider. Once the collider is removed, using it is an error.
    ColliderId as Collider;
    /// Names a skeleton. Once it is removed, using it is an error.
    SkeletonId as Skeleton;
    /// Names a render mesh. Once it or its cloth is removed, using it is an error.
    RenderMeshId as RenderMesh;
    /// Names a constraint. Once it or one of its cloths is removed, using it is an error.
    ConstraintId as Constraint;
    /// Names an emitter of free particles. Once it is removed, using it is an error.
    EmitterId as Emitter;
}

//! Cloth that is worn: on skeletons, sewn, teleported and blown up.

mod guides;
mod outfits;
mod owners;
mod pressure;
mod real_files;
mod sewing;

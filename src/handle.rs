//! Generational handles, and the slots that they name.

use std::sync::atomic::{AtomicU32, Ordering};

use crate::error::{Error, Result};

/// Names a cloth in a [`World`](crate::World). Once the cloth is removed, using it is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ClothId(pub(super) Key);

/// Names a set of pinned vertices. Once it is released, or its cloth removed, using it is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PinId(pub(super) Key);

/// Names a collider. Once the collider is removed, using it is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ColliderId(pub(super) Key);

/// Names a skeleton. Once it is removed, using it is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SkeletonId(pub(super) Key);

/// Names a render mesh. Once it or its cloth is removed, using it is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RenderMeshId(pub(super) Key);

/// Names a constraint. Once it or one of its cloths is removed, using it is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConstraintId(pub(super) Key);

/// Names an emitter of free particles. Once it is removed, using it is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct EmitterId(pub(super) Key);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Key {
    owner: u32,
    pub generation: u64,
    pub slot: u32,
}

/// Slots are the GPU's indices too, so the lowest free one is always taken, and the table stays short.
pub(super) struct Slots<T> {
    kind: &'static str,
    limit: usize,
    owner: u32,
    inserted: u64,
    entries: Vec<Option<(Key, T)>>,
}

impl<T> Slots<T> {
    pub fn new(kind: &'static str, limit: usize) -> Self {
        static OWNERS: AtomicU32 = AtomicU32::new(0);
        Self { kind, limit, owner: OWNERS.fetch_add(1, Ordering::Relaxed), inserted: 0, entries: Vec::new() }
    }

    /// Makes the value only once there is a slot for it.
    pub fn insert(&mut self, make: impl FnOnce() -> Result<T>) -> Result<Key> {
        let slot = self.entries.iter().position(Option::is_none).unwrap_or(self.entries.len());
        if slot >= self.limit {
            return Err(Error::TooLarge(format!(
                "a world holds at most {} {}(s); remove some first",
                self.limit, self.kind
            )));
        }
        let value = make()?;
        self.inserted += 1;
        let key = Key { owner: self.owner, generation: self.inserted, slot: slot as u32 };
        if slot == self.entries.len() {
            self.entries.push(None);
        }
        self.entries[slot] = Some((key, value));
        Ok(key)
    }

    pub fn get(&self, key: Key) -> Result<&T> {
        match self.entries.get(key.slot as usize) {
            Some(Some((held, value))) if *held == key => Ok(value),
            _ => Err(Error::StaleHandle(self.kind)),
        }
    }

    pub fn get_mut(&mut self, key: Key) -> Result<&mut T> {
        match self.entries.get_mut(key.slot as usize) {
            Some(Some((held, value))) if *held == key => Ok(value),
            _ => Err(Error::StaleHandle(self.kind)),
        }
    }

    pub fn remove(&mut self, key: Key) -> Result<T> {
        let entry = self.entries.get_mut(key.slot as usize).and_then(|entry| entry.take_if(|(held, _)| *held == key));
        entry.map(|(_, value)| value).ok_or(Error::StaleHandle(self.kind))
    }

    /// The same owner's slots with other entries, each at its slot and generation. None if they do not fit.
    pub fn with_entries(&self, entries: Vec<(u32, u64, T)>) -> Option<Self> {
        let mut slots = Self { entries: Vec::new(), ..*self };
        for (slot, generation, value) in entries {
            if slot as usize >= self.limit || generation > u64::MAX / 2 {
                return None;
            }
            slots.entries.resize_with(slots.entries.len().max(slot as usize + 1), || None);
            slots.entries[slot as usize] = Some((Key { owner: self.owner, generation, slot }, value));
            slots.inserted = slots.inserted.max(generation);
        }
        Some(slots)
    }

    pub fn in_slot(&self, slot: u32) -> Option<(Key, &T)> {
        self.entries.get(slot as usize)?.as_ref().map(|(key, value)| (*key, value))
    }

    pub fn oldest_first(&self) -> Vec<(Key, &T)> {
        let mut entries: Vec<_> = self.iter().collect();
        entries.sort_by_key(|(key, _)| key.generation);
        entries
    }

    /// Every slot that was ever used, in order.
    pub fn slots(&self) -> impl ExactSizeIterator<Item = Option<&T>> {
        self.entries.iter().map(|entry| entry.as_ref().map(|(_, value)| value))
    }

    pub fn iter(&self) -> impl Iterator<Item = (Key, &T)> + Clone {
        self.entries.iter().flatten().map(|(key, value)| (*key, value))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (Key, &mut T)> {
        self.entries.iter_mut().flatten().map(|(key, value)| (*key, value))
    }
}

//! A slot map: values behind keys that go stale when their value is removed.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU32, Ordering};

use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Key {
    /// Tells slot maps apart, so that a key of another world or kind is stale.
    owner: u32,
    /// Counts the map's insertions from 1, so it also orders values by age.
    pub generation: u64,
    pub slot: u32,
}

impl Key {
    pub(super) fn to_bits(self) -> u128 {
        u128::from(self.owner) << 96 | u128::from(self.generation) << 32 | u128::from(self.slot)
    }

    pub(super) fn from_bits(bits: u128) -> Self {
        Self { owner: (bits >> 96) as u32, generation: (bits >> 32) as u64, slot: bits as u32 }
    }
}

/// Slots are the GPU's indices too, so the lowest free one is always taken, and the table stays short.
pub(crate) struct Slots<T> {
    kind: &'static str,
    limit: usize,
    owner: u32,
    inserted: u64,
    entries: Vec<Option<(Key, T)>>,
    user_data: HashMap<Key, u64>,
}

impl<T> Slots<T> {
    pub fn new(kind: &'static str, limit: usize) -> Self {
        static OWNERS: AtomicU32 = AtomicU32::new(0);
        let owner = OWNERS.fetch_add(1, Ordering::Relaxed);
        Self { kind, limit, owner, inserted: 0, entries: Vec::new(), user_data: HashMap::new() }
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
        self.user_data.remove(&key);
        entry.map(|(_, value)| value).ok_or(Error::StaleHandle(self.kind))
    }

    pub fn user_data(&self, key: Key) -> Result<u64> {
        self.get(key).map(|_| self.user_data.get(&key).copied().unwrap_or(0))
    }

    pub fn set_user_data(&mut self, key: Key, data: u64) -> Result<()> {
        self.get(key)?;
        self.user_data.insert(key, data);
        Ok(())
    }

    /// The generation of the last value that was inserted.
    pub fn generation(&self) -> u64 {
        self.inserted
    }

    pub fn is_empty(&self) -> bool {
        self.values().next().is_none()
    }

    /// A map of the same owner that holds `entries`, each at its slot and generation. None if one is out of range.
    pub fn with_entries(&self, entries: Vec<(u32, u64, T)>) -> Option<Self> {
        let mut slots = Self { entries: Vec::new(), user_data: HashMap::new(), ..*self };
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

    pub fn keys_oldest_first(&self) -> std::vec::IntoIter<Key> {
        self.oldest_first().into_iter().map(|(key, _)| key).collect::<Vec<_>>().into_iter()
    }

    /// The keys of the values that pass `test`, collected so that the caller may go on to change the map.
    pub fn keys_where(&self, test: impl Fn(&T) -> bool) -> Vec<Key> {
        self.iter().filter(|(_, value)| test(value)).map(|(key, _)| key).collect()
    }

    pub fn values(&self) -> impl Iterator<Item = &T> + Clone {
        self.iter().map(|(_, value)| value)
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.iter_mut().map(|(_, value)| value)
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

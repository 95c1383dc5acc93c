//! A value of any type through time, linear between keyframes.

use crate::tuning::animation::KEY_TIME_TOLERANCE;

/// A value that keyframes can interpolate linearly.
pub(crate) trait Lerp: Copy {
    fn lerp(self, end: Self, fraction: f64) -> Self;
}

impl Lerp for f32 {
    fn lerp(self, end: Self, fraction: f64) -> Self {
        (f64::from(self) + fraction.clamp(0.0, 1.0) * (f64::from(end) - f64::from(self))) as f32
    }
}

impl<const N: usize> Lerp for [f32; N] {
    fn lerp(self, end: Self, fraction: f64) -> Self {
        std::array::from_fn(|axis| Lerp::lerp(self[axis], end[axis], fraction))
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Keyframe<T> {
    /// In seconds.
    pub time: f64,
    pub value: T,
    /// Step interpolation: the previous key's value is held until `time`, and then jumps to `value`.
    pub is_step: bool,
}

/// At least one keyframe, in order of time.
#[derive(Clone, Debug)]
pub(crate) struct Keyframes<T>(Vec<Keyframe<T>>);

impl<T: Lerp> Keyframes<T> {
    pub fn new(first: Keyframe<T>) -> Self {
        Self(vec![first])
    }

    /// Appends a key. If the key is earlier than the last one, the error is the last one's time.
    pub fn push(&mut self, key: Keyframe<T>) -> Result<(), f64> {
        let last = self.0[self.0.len() - 1].time;
        if key.time < last {
            return Err(last);
        }
        self.0.push(key);
        Ok(())
    }

    /// Whether there is more than one key.
    pub fn is_animated(&self) -> bool {
        self.0.len() > 1
    }

    pub fn values(&self) -> impl Iterator<Item = T> {
        self.0.iter().map(|key| key.value)
    }

    /// Moves the first key to `time`, unless the second is earlier than that.
    pub fn delay_first(&mut self, time: f64) {
        if self.0.get(1).is_none_or(|second| second.time >= time) {
            self.0[0].time = time;
        }
    }

    /// Each pair of consecutive keys.
    pub fn segments(&self) -> impl Iterator<Item = [&Keyframe<T>; 2]> {
        self.0.windows(2).map(|pair| [&pair[0], &pair[1]])
    }

    /// The values before and after each step key that is later than `start` and no later than `end`.
    pub fn steps_within(&self, start: f64, end: f64) -> impl Iterator<Item = [T; 2]> {
        let is_due = move |time| start + KEY_TIME_TOLERANCE < time && time <= end + KEY_TIME_TOLERANCE;
        self.segments().filter(move |[_, key]| key.is_step && is_due(key.time)).map(|pair| pair.map(|key| key.value))
    }

    /// The value at a time. The first key's value is held before that key, and the last key's after it.
    pub fn sample(&self, time: f64) -> T {
        let next = self.0.partition_point(|key| key.time <= time + KEY_TIME_TOLERANCE).max(1);
        let before = self.0[next - 1];
        let (after, fraction) = match self.0.get(next) {
            Some(&after) if !after.is_step && before.time <= time + KEY_TIME_TOLERANCE => {
                (after, (time - before.time) / (after.time - before.time))
            }
            _ => (before, 0.0),
        };
        before.value.lerp(after.value, fraction)
    }
}

#[cfg(test)]
mod tests {
    use super::{Keyframe, Keyframes, Lerp};

    impl Lerp for f64 {
        fn lerp(self, end: Self, fraction: f64) -> Self {
            self + fraction * (end - self)
        }
    }

    #[test]
    fn values_are_linear_between_keys_and_held_outside_them_and_before_a_step() {
        let key = |time, value, is_step| Keyframe { time, value, is_step };
        let mut keys = Keyframes::new(key(1.0, 10.0, false));
        keys.push(key(3.0, 20.0, false)).and(keys.push(key(5.0, 0.0, true))).unwrap();
        assert_eq!([0.0, 2.0, 4.0, 5.0, 9.0].map(|time| keys.sample(time)), [10.0, 15.0, 20.0, 0.0, 0.0]);
        assert_eq!(keys.steps_within(4.0, 5.0).collect::<Vec<_>>(), [[20.0, 0.0]]);
        assert_eq!(keys.steps_within(5.0, 6.0).count(), 0);
        assert_eq!(keys.push(key(4.0, 0.0, false)), Err(5.0));
    }
}

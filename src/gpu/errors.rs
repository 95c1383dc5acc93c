//! Turns wgpu's errors, on which it would panic, into values. The host's own error callbacks are left alone.
//!
//! A browser reports errors later, to its console, and never panics. So there nothing is caught.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use crate::error::{Error, Result};

const IS_BROWSER: bool = cfg!(target_arch = "wasm32");

/// Runs `call` in error scopes, and gives its value with the first error that the device reported.
pub(crate) fn catch_errors<T>(device: &wgpu::Device, call: impl FnOnce() -> T) -> (T, Option<wgpu::Error>) {
    use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
    if IS_BROWSER {
        return (call(), None);
    }
    let scopes = [Validation, Internal, OutOfMemory].map(|filter| device.push_error_scope(filter));
    let value = call();
    let errors =
        scopes.into_iter().rev().map(|scope| match pin!(scope.pop()).poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(error) => error,
            Poll::Pending => None,
        });
    (value, errors.fold(None, Option::or))
}

/// A buffer with no usage, which every device that is not lost refuses.
fn provoke_error(device: &wgpu::Device) {
    let usage = wgpu::BufferUsages::empty();
    drop(device.create_buffer(&wgpu::BufferDescriptor { label: None, size: 4, usage, mapped_at_creation: false }));
}

pub(crate) fn device_lost() -> Error {
    Error::Device("it was lost; open another, and restore a snapshot into a new world".into())
}

/// wgpu tells of a loss only through one callback, which is the host's. But a lost device reports no more errors.
pub(crate) fn check_not_lost(device: &wgpu::Device) -> Result<()> {
    let is_alive = IS_BROWSER || catch_errors(device, || provoke_error(device)).1.is_some();
    is_alive.then_some(()).ok_or_else(device_lost)
}

/// Before wgpu 31, devices of two instances may compare equal. One device catches the other's error only if they are one.
pub(crate) fn is_same_device(a: &wgpu::Device, b: &wgpu::Device) -> bool {
    a == b && (IS_BROWSER || catch_errors(a, || catch_errors(b, || provoke_error(a)).1.is_some()).0)
}

//! The host's side of every interface that a plugin can import.

mod calls;
mod dom;
mod facts;
mod files;
mod http;
mod system;

pub use dom::{LentPage, check_lent_page};

use super::bindings::{Answer, wit};
use super::caller::Call;
use super::sandbox::State;
use crate::error::Result;

/// What a host function returns. The outer error traps the plugin; the inner one is for it to see.
type Offered<T> = wasmtime::Result<Answer<T>>;

fn offer<T>(result: Result<T>) -> Offered<T> {
    Ok(result.map_err(Into::into))
}

impl State {
    fn call(&self) -> wasmtime::Result<&Call> {
        let call = self.call.as_deref();
        call.ok_or_else(|| wasmtime::Error::msg("the host cannot be used outside a hook"))
    }
}

impl wit::types::Host for State {}

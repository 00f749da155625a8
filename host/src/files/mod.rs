//! Files and paths, for every stage.

mod hash;
mod names;
mod read;
mod write;

pub use hash::*;
pub use names::*;
pub use read::*;
pub use write::*;

//! Why a picture cannot be drawn.

use crate::formats::ReadError;
use crate::gpu::GpuError;

#[derive(Debug, thiserror::Error)]
pub enum DrawError {
    #[error(transparent)]
    Gpu(#[from] GpuError),
    #[error(transparent)]
    Image(#[from] ReadError),
    #[error("{wanted} {what} were asked for, and the limit is {limit}")]
    TooMany { what: &'static str, wanted: usize, limit: usize },
}

pub type DrawResult<T = ()> = Result<T, DrawError>;

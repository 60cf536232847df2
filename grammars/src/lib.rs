//! x

pub mod blackboxes;

//! What `ipg`, `ipg-unzip` and `ipg-readelf` share. This is no public API.
#![doc(hidden)]

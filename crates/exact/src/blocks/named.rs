//! The named null distributions of this shape.

//! Spatial weights, and Moran, Geary and Getis-Ord tests, global and local.

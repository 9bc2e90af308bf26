//! Distance correlation, energy, MRPP, Mantel, PERMANOVA and ANOSIM.

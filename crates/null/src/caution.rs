//! Warnings about data on which a valid p-value is easily misread.

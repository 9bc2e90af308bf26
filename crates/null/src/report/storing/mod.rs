//! An outcome under serde. It is written as its report, which other programs can read, and under one more key as all
//! that it holds. It is loaded from that key, or from the report where there is none.

mod outcome;
mod report;
mod value;

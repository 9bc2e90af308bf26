//! What Python sees.

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::native::{
        columns::{by_places, places_named, widened},
        command::command,
        declarations::{Declaration, Keyword, declarations},
        distribution::Law,
        document::Document,
        own_statistic::permutation_test,
        running::{run, run_briefly, run_distribution},
        watch::Watch,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

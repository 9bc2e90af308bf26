//! Each procedure's p-value against its own statistic over all tables with the same margins.

use permstat_core::combinatorics::ln_factorial;
use permstat_resample::Stream;

use permstat_tables::*;

/// A small table with no empty row or column.
fn table(seed: u64, height: usize, width: usize) -> Table {
    let mut stream = Stream::new(seed, 0);
    let mut counts = vec![0; height * width];
    (0..height.max(width)).for_each(|at| counts[at % height * width + at % width] += 1);
    (0..7).for_each(|_| counts[stream.below(height * width)] += 1);
    Table::new(&[height, width], counts).unwrap()
}

/// Visits all ways to complete `cells` so that the `rows` and `columns` have nothing left.
fn complete(cells: &mut Vec<u64>, rows: &mut [u64], columns: &mut [u64], visit: &mut dyn FnMut(&[u64])) {
    let (row, column) = (cells.len() / columns.len(), cells.len() % columns.len());
    if row == rows.len() {
        return visit(cells);
    }
    let least = if column + 1 == columns.len() { rows[row] } else { 0 };
    for count in least..=rows[row].min(columns[column]) {
        (rows[row], columns[column]) = (rows[row] - count, columns[column] - count);
        cells.push(count);
        complete(cells, rows, columns, visit);
        cells.pop();
        (rows[row], columns[column]) = (rows[row] + count, columns[column] + count);
    }
}

/// The probability of the tables whose `statistic` is at least the observed one.
fn upper_tail(table: &Table, statistic: impl Fn(&Table) -> f64) -> f64 {
    let (observed, mut extreme, mut all) = (statistic(table), 0.0, 0.0);
    complete(&mut Vec::new(), &mut table.margin(0), &mut table.margin(1), &mut |cells| {
        let weight = (-cells.iter().map(|&count| ln_factorial(count)).sum::<f64>()).exp();
        let value = statistic(&Table::new(table.shape(), cells.to_vec()).unwrap());
        extreme += if value >= observed - 1e-11 { weight } else { 0.0 };
        all += weight;
    });
    extreme / all
}

/// Tests of procedures on tables of some shape, whose statistic times some sign is extreme when it is large.
macro_rules! matches_enumeration {
    ($($test:ident: $shape:expr, $sign:expr, |$table:ident| $procedure:expr;)*) => {$(
        #[test]
        fn $test() {
            let (none, sign) = (Inference::default().method(Method::None), $sign);
            for seed in 0..5 {
                let $table = &table(seed, $shape.0, $shape.1);
                let expected = upper_tail($table, |$table| sign * $procedure.test(&none).unwrap().statistic().unwrap());
                let p_value = |inference| $procedure.test(&inference).unwrap().p_value().unwrap().value();
                assert!((p_value(Inference::exact()) - expected).abs() < 1e-12, "{:?}", $table);
                assert!((p_value(Inference::resample(10_000)) - expected).abs() < 0.025, "{:?}", $table);
            }
        }
    )*};
}

matches_enumeration! {
    fisher_exact: (3, 4), -1.0, |table| FisherExact::new(table);
    chi_square: (4, 3), 1.0, |table| ChiSquare::new(table);
    zelterman: (3, 3), 1.0, |table| ChiSquare::new(table).variant(ChiSquareVariant::Zelterman);
    g_test: (3, 4), 1.0, |table| GTest::new(table);
    lambda: (3, 4), 1.0, |table| GoodmanKruskalLambda::new(table);
    tau: (3, 4), 1.0, |table| GoodmanKruskalTau::new(table).variant(Prediction::RowsFromColumns);
    leik_gove: (3, 3), 1.0, |table| LeikGove::new(table);
    scott_pi: (3, 3), 1.0, |table| ScottPi::new(table);
    linear_kappa: (3, 3), 1.0, |table| CohenKappa::new(table).weights(KappaWeights::Linear);
    freeman_theta: (3, 4), 1.0, |table| FreemanTheta::new(table);
    piccarreta_tau: (3, 4), 1.0, |table| PiccarretaTau::new(table);
    ridit: (3, 3), 1.0, |table| Ridit::new(table);
}

#[test]
fn counts_in_the_billions_get_the_p_value_of_the_limit_law() {
    let billion = 1_000_000_000;
    let rows = [[3 * billion + 90_000, 5 * billion, billion], [6 * billion, 10 * billion, 2 * billion]];
    let table = Table::from_rows(&rows).unwrap();
    let limit = ChiSquare::new(&table).test(&Inference::asymptotic()).unwrap().p_value().unwrap().value();
    let sampling = Inference::resample(10_000);
    let sampled = [
        FisherExact::new(&table).test(&sampling).unwrap().p_value().unwrap().value(),
        ChiSquare::new(&table).test(&sampling).unwrap().p_value().unwrap().value(),
        GTest::new(&table).test(&sampling).unwrap().p_value().unwrap().value(),
    ];
    assert!(sampled.iter().all(|p_value| (p_value - limit).abs() < 0.025), "{sampled:?} against {limit}");
}

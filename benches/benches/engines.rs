//! One benchmark for each engine's hot path, through the procedure that leans on it most.
#![allow(clippy::unwrap_used, missing_docs, reason = "a benchmark has nobody to return an error to")]

use criterion::{Criterion, criterion_group, criterion_main};
use permstat::association::KendallTau;
use permstat::distance::{Dcor, Distances, Permanova};
use permstat::groups::{FeatureMatrix, KruskalWallis, MannWhitney, RankScreen, TwoSample};
use permstat::moments::{Law, Normal};
use permstat::resample::Stream;
use permstat::tables::{ChiSquare, FisherExact};
use permstat::{Grouping, Groups, Inference, Method, NullCache, Table, exact};

/// `n` whole numbers from `shift` up, of so many `distinct` values.
fn sample(n: usize, distinct: usize, shift: usize) -> Vec<f64> {
    let mut stream = Stream::new(n as u64, shift as u64);
    (0..n).map(|_| (stream.below(distinct) + shift) as f64).collect()
}

fn counting(criterion: &mut Criterion) {
    let (mut group, exact) = (criterion.benchmark_group("exact"), Inference::exact());
    for (name, distinct) in [("untied", 1 << 30), ("tied", 50)] {
        let (x, y) = (sample(150, distinct, 0), sample(150, distinct, 3));
        group.bench_function(format!("mann-whitney {name}"), |b| {
            b.iter(|| MannWhitney::new(&x, &y).test(&exact).unwrap())
        });
    }
    let groups = Groups::from_samples([0, 4, 8].map(|shift| sample(7, 30, shift))).unwrap();
    group.bench_function("kruskal-wallis", |b| b.iter(|| KruskalWallis::new(&groups).test(&exact).unwrap()));
    let table = Table::from_rows(&[[9, 14, 3, 6], [2, 7, 5, 3], [4, 6, 8, 7], [3, 5, 6, 9]]).unwrap();
    group.bench_function("fisher", |b| b.iter(|| FisherExact::new(&table).test(&exact).unwrap()));
    group.bench_function("spearman's law", |b| b.iter(|| exact::spearman(13).unwrap()));
}

fn sampling(criterion: &mut Criterion) {
    let (mut group, sampled) = (criterion.benchmark_group("resample"), Inference::resample(9_999));
    let (x, y) = (sample(100, 1 << 20, 0), sample(100, 1 << 20, 1));
    group.bench_function("two-sample", |b| b.iter(|| TwoSample::new(&x, &y).test(&sampled).unwrap()));
    let splitting = Inference::default().method(Method::Splitting);
    let far = sample(100, 1 << 20, 1 << 19);
    group
        .sample_size(10)
        .bench_function("splitting", |b| b.iter(|| TwoSample::new(&x, &far).test(&splitting).unwrap()));
    let table = Table::new(&[5, 5], sample(25, 30, 35).iter().map(|&count| count as u64).collect()).unwrap();
    group.bench_function("table", |b| b.iter(|| ChiSquare::new(&table).test(&sampled).unwrap()));
    let (distances, labels) = (Distances::from_values(&x).unwrap(), Grouping::from_sizes(&[25; 4]));
    group.bench_function("permanova", |b| b.iter(|| Permanova::new(&distances, &labels).test(&sampled).unwrap()));
}

fn sorting(criterion: &mut Criterion) {
    let (mut group, asymptotic) = (criterion.benchmark_group("large"), Inference::asymptotic());
    let (x, y) = (sample(100_000, 1 << 30, 0), sample(100_000, 1 << 30, 1));
    group.bench_function("kendall", |b| b.iter(|| KendallTau::new(&x, &y).test(&asymptotic).unwrap()));
    let [x, y] = [&x, &y].map(|values| Distances::from_values(values).unwrap());
    group.bench_function("dcor", |b| b.iter(|| Dcor::new(&x, &y).test(&asymptotic).unwrap()));
}

/// One of very many small tests, each on other data.
fn repeating(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("small");
    let mut stream = Stream::new(1, 0);
    let values: Vec<f64> = (0..20 * 20_000).map(|_| stream.uniform()).collect();
    let cheap = Inference::default().cache(&NullCache::new()).intervals(false);
    for (name, inference) in [("by default", Inference::default()), ("with a kept law", cheap)] {
        let mut data = values.chunks(20).cycle();
        group.bench_function(format!("mann-whitney 10 + 10 {name}"), |b| {
            b.iter(|| {
                let (x, y) = data.next().unwrap().split_at(10);
                MannWhitney::new(x, y).test(&inference).unwrap()
            })
        });
    }
}

/// 4,000 genes in 50,000 cells of 20 very unequal types, with about 16 million values that are not 0.
fn screening(criterion: &mut Criterion) {
    const CELLS: usize = 50_000;
    let mut stream = Stream::new(2, 0);
    let types = (0..CELLS).map(|_| (stream.uniform().log(0.75) as usize) % 20);
    let types = Grouping::from_labels(types).in_default_order();
    let mut lognormal = |mean: f64, deviation: f64| (mean + deviation * Normal.quantile(stream.uniform())).exp();
    let depths: Vec<f64> = (0..CELLS).map(|_| lognormal(0.0, 0.4)).collect();
    let rates: Vec<f64> = (0..4_000).map(|_| lognormal(-3.2, 1.2).min(0.6)).collect();
    let mut starts = vec![0];
    let mut cells = Vec::new();
    for rate in rates {
        cells.extend((0..CELLS as u32).filter(|_| stream.uniform() < rate));
        starts.push(cells.len());
    }
    let counts: Vec<f32> = cells.iter().map(|_| stream.uniform().log(0.4).ceil() as f32).collect();
    let scaled = |(&count, &cell): (&f32, &u32)| (count / depths[cell as usize] as f32).ln_1p();
    let scaled: Vec<f32> = counts.iter().zip(&cells).map(scaled).collect();

    let mut group = criterion.benchmark_group("screen");
    for (kind, values) in [("scaled", &scaled), ("counts", &counts)] {
        let genes = FeatureMatrix::sparse_by_feature(&starts, &cells, values, CELLS).unwrap();
        for (name, inference) in [("asymptotic", Inference::asymptotic()), ("auto", Inference::default())] {
            group.sample_size(10).bench_function(format!("{kind} {name}"), |b| {
                b.iter(|| RankScreen::new(&genes, &types).test(&inference).unwrap())
            });
        }
    }
}

criterion_group!(benches, repeating, screening, counting, sampling, sorting);
criterion_main!(benches);

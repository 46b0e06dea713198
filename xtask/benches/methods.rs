//! The jobs of `cargo xtask bench` under criterion, which compares a change with the last run.

use criterion::{Criterion, criterion_group, criterion_main};
use cv_core::simulate::Stream;
use xtask::bench::jobs::JOBS;

fn methods(criterion: &mut Criterion) {
    for job in JOBS {
        let data = std::cell::LazyCell::new(|| (job.data)(&mut Stream::new(1, 0)));
        criterion.bench_function(job.key, |bencher| {
            let work = (job.prepare)(&data).unwrap();
            bencher.iter(|| work().unwrap());
        });
    }
}

criterion_group!(name = benches; config = Criterion::default().sample_size(10); targets = methods);
criterion_main!(benches);

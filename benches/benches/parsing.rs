//! Checks that the parsers of each workload agree, then times them.

use std::hint::black_box;
use std::time::Duration;

use criterion::Criterion;
use ipg_benches::WORKLOADS;

fn main() {
    let criterion = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(300));
    let mut criterion = criterion.measurement_time(Duration::from_secs(1)).configure_from_args();
    for workload in WORKLOADS {
        let input = std::cell::LazyCell::new(workload.input);
        let expected =
            std::cell::LazyCell::new(|| (workload.contenders[0].1)(&input).expect(workload.name));
        let mut group = criterion.benchmark_group(workload.name);
        for &(name, parse) in workload.contenders {
            group.bench_function(name, |bencher| {
                let (input, expected) = (&input[..], *expected);
                bencher.iter(|| {
                    assert_eq!(parse(black_box(input)).expect(name), expected, "{name}'s sum")
                });
            });
        }
    }
    criterion.final_summary();
}

use super::*;

/// The steps and the input that `export.py` gives PyTorch.
const STEPS: usize = 40;

fn input(step: usize, length: usize) -> Vec<f32> {
    (0..length)
        .map(|i| ((i * i * 7 + i * 13 + step / 8 * i * 29) % 101) as f32 / 100.0)
        .map(|x| x.powi(4))
        .collect()
}

fn answers(weights: &'static Weights, length: usize, arch: Arch, outputs: usize) -> Vec<f32> {
    let mut network = Network { arch, ..Network::new(weights) };
    network.step(&vec![1.0; length], 0.0);
    network.reset();
    for step in 0..STEPS {
        network.step(&input(step, length), step as f64);
    }
    let (seconds, review) = network.review().unwrap();
    assert_eq!(seconds, (STEPS - 1 - network.lookahead()) as f64);
    network.live().iter().chain(&review).flat_map(|root| &root[..outputs]).copied().collect()
}

#[test]
fn each_network_answers_as_pytorch_does_with_and_without_vectors() {
    let pitches = SEMITONES * FEATURES_PER_SEMITONE;
    for (weights, length, expected) in [
        (&weights::AUDIO, pitches, include_str!("../../../tests/fixtures/networks/audio.txt")),
        (&weights::MIDI, pitches, include_str!("../../../tests/fixtures/networks/midi.txt")),
        (&weights::KEY, 12 * 17, include_str!("../../../tests/fixtures/networks/key.txt")),
    ] {
        let expected: Vec<f32> = expected.split_whitespace().map(|number| number.parse().unwrap()).collect();
        assert!(expected.len() >= 2 * 12 * 2);
        for arch in [Arch::new(), Arch::Scalar] {
            for (ours, theirs) in answers(weights, length, arch, expected.len() / 24).iter().zip(&expected) {
                assert!((ours - theirs).abs() < 0.02, "{ours} against {theirs} with {arch:?}");
            }
        }
    }
}

#[test]
fn a_circular_layer_is_the_textbook_sum() {
    struct Apply<'a>(Circular, &'a Roots, &'a mut [f32]);
    impl WithSimd for Apply<'_> {
        type Output = ();
        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) {
            self.0.apply(simd, self.1, self.2, self.0.outputs);
        }
    }
    let mut random = fastrand::Rng::with_seed(1);
    let mut line = |_| layer::Line(std::array::from_fn(|_| random.f32() - 0.5));
    let panels = (0..2).map(|_| (0..=12 * ROOT_WIDTH).map(&mut line).collect()).collect();
    let (layer, values) = (Layer { outputs: 2 * WIDEST, panels }, input(0, 12 * ROOT_WIDTH));
    let mut outputs = vec![0.0; 12 * layer.outputs];
    Arch::new().dispatch(Apply(Circular::new(&layer), values[..].try_into().unwrap(), &mut outputs));

    for (index, ours) in outputs.into_iter().enumerate() {
        let (root, output) = (index / layer.outputs, index % layer.outputs);
        let weight = |line: usize| layer.panels[output / WIDEST][line].0[output % WIDEST];
        let term = |i: usize| values[(root * ROOT_WIDTH + i) % values.len()] * weight(1 + i);
        let textbook = (weight(0) + (0..values.len()).map(term).sum::<f32>()).max(0.0);
        assert!((ours - textbook).abs() < 1e-4, "{ours} against {textbook}");
    }
}

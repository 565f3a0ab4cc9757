//! Triangles of twelve `f32`. They are `repr(C)` because some peers copy only such structs whole.

shared_types! {
    #[derive(Copy)]
    #[repr(C)]
    pub struct Vector {
        pub x: f32,
        pub y: f32,
        pub z: f32,
    }

    #[derive(Copy)]
    #[repr(C)]
    pub struct Triangle {
        pub a: Vector,
        pub b: Vector,
        pub c: Vector,
        pub normal: Vector,
    }
}

pub fn generate(count: usize) -> Vec<Triangle> {
    let mut rng = harness::rng();
    let mut vector = || Vector { x: rng.f32(), y: rng.f32(), z: rng.f32() };
    (0..count)
        .map(|_| Triangle { a: vector(), b: vector(), c: vector(), normal: vector() })
        .collect()
}

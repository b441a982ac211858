// src/features/tables/math/random.ts
const WORDS = 624;
/** The Mersenne Twister, seeded and sampled as R does it, so that `.seed:1` draws what `set.seed(1)` draws. */
function seeded(seed) {
	const state = new Uint32Array(WORDS);
	for (let turn = -51, value = seed; turn < WORDS; turn++) {
		value = Math.imul(69069, value) + 1 >>> 0;
		if (turn >= 0) state[turn] = value;
	}
	let at = 0;
	const sixteenBits = () => {
		const next = (at + 1) % WORDS;
		const mixed = (state[at] ?? 0) & 0x80000000 | (state[next] ?? 0) & 0x7fffffff;
		let word = (state[(at + 397) % WORDS] ?? 0) ^ mixed >>> 1 ^ (mixed & 1 ? 0x9908b0df : 0);
		state[at] = word;
		at = next;
		word ^= word >>> 11;
		word ^= word << 7 & 0x9d2c5680;
		word ^= word << 15 & 0xefc60000;
		return (word ^ word >>> 18) >>> 16;
	};
	return { below(count) {
		const top = count - 1;
		const bits = top > 0xffffffff ? 64 - Math.clz32(top / 4294967296) : 32 - Math.clz32(top);
		for (;;) {
			let value = sixteenBits() & (1 << bits % 16) - 1;
			for (let more = bits >> 4; more > 0; more--) value = value * 65536 + sixteenBits();
			if (value < count) return value;
		}
	} };
}
/** R's `sample(count)`, from 0. */
function shuffled(count, random) {
	const pool = Int32Array.from({ length: count }, (_, at) => at);
	let left = count;
	return pool.slice().map(() => {
		const at = random.below(left);
		const drawn = pool[at] ?? 0;
		pool[at] = pool[--left] ?? 0;
		return drawn;
	});
}
/** Visits every order of 0 to `count` - 1, the natural one first. The array is reused. */
function eachOrder(count, visit) {
	const order = Int32Array.from({ length: count }, (_, at) => at);
	const swap = (a, b) => {
		const held = order[a] ?? 0;
		order[a] = order[b] ?? 0;
		order[b] = held;
	};
	const fill = (from) => {
		if (from === count) visit(order);
		for (let at = from; at < count; at++) {
			swap(from, at);
			fill(from + 1);
			swap(from, at);
		}
	};
	fill(0);
}

export { eachOrder, seeded, shuffled };

import { assetsAt } from '../../assets/load.ts';

export const asset = assetsAt({
  'resvg.wasm': 'node_modules/@resvg/resvg-wasm/index_bg.wasm',
  'arimo.ttf': 'node_modules/@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf',
});

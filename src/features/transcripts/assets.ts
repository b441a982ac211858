import { assetsAt } from '../../assets/load.ts';

export const asset = assetsAt({
  'transcript.css': 'src/features/transcripts/page.css',
  'transcript.js': 'src/features/transcripts/page.js',
  'transcript-theme.css': 'src/features/transcripts/theme.css',
  'transcript-message.css': 'src/features/transcripts/message.css',
  'transcript-archive.css': 'src/features/transcripts/archive.css',
});

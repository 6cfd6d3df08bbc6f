/** The hues are Okabe and Ito's, which readers with any common colour blindness can tell apart. */
export const COLORS = {
  blue: '#0072b2',
  vermilion: '#d55e00',
  green: '#009e73',
  purple: '#cc79a7',
  orange: '#e69f00',
  sky: '#56b4e9',
  ink: '#1d2733',
  muted: '#5c6875',
  reference: '#7d8894',
  obstacle: '#c6cdd5',
  rule: '#d9dee4',
  paper: '#ffffff',
} as const;

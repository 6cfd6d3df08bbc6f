import t from 'tap';
import { parseTracks } from '../../dist/io/tracks.js';

const ROWS = [
  [0, 1, 1.5, -2.25],
  [10, 1, 2, -2.125],
  [10, 2, 0.5, 7],
  [20, 2, 0.75, 6.5],
];
const TRACKS = [
  {
    id: '1',
    times: [0, 0.4],
    points: [
      [1.5, -2.25],
      [2, -2.125],
    ],
  },
  {
    id: '2',
    times: [0.4, 0.8],
    points: [
      [0.5, 7],
      [0.75, 6.5],
    ],
  },
];

const read = (text) => parseTracks(text, 'f.txt', 25).tracks;
const table = (delimiter, change = (row) => row) => ROWS.map((row) => change(row).join(delimiter)).join('\n');
const withCommas = (row) => row.map((value) => value.toFixed(3).replace('.', ','));

t.test('tracks are the same however they were saved', async (t) => {
  const forms = {
    commas: table(','),
    'commas and spaces': table(', '),
    semicolons: table(';'),
    tabs: table('\t'),
    'aligned spaces': table('   ', (row) => ['', ...row]),
    'decimal commas and semicolons': table(';', withCommas),
    'decimal commas and tabs': table('\t', withCommas),
    'decimal commas and spaces': table(' ', withCommas),
    'quoted decimal commas': table(',', (row) => withCommas(row).map((cell) => `"${cell}"`)),
    "NumPy's savetxt": `# frame id x y\n${table(' ', (row) => row.map((value) => value.toExponential(18)))}`,
    "pandas' index column": `,frame,id,x,y\n${table(',', (row) => [9, ...row])}`,
    'a header in capitals': `FRAME;Id;X;Y\n${table(';')}`,
    'a header with units': `Frame\tPedestrian ID\tx (m)\ty [m]\n${table('\t')}`,
    'a header in another order': `y,x,note,track_id,frame\n${table(',', ([f, id, x, y]) => [y, x, '"a, b"', id, f])}`,
    'seconds in place of frames': `time,id,x,y\n${table(',', ([frame, ...rest]) => [frame / 25, ...rest])}`,
    'a title': `Street 2, filmed in 2007 at 25 fps, x and y in metres\n${table(' ')}`,
    'a title and a header': `sep=;\nStreet 2;;;\n\nframe;id;x;y\n${table(';')}`,
    'empty rows': `\n,,,\n${table(',').replaceAll('\n', '\n\n,,,\n \t\n')}\n\n`,
    'a delimiter at each end of line': table(';', (row) => [...row, '']),
    CRLF: `${table(',').replaceAll('\n', '\r\n')}\r\n`,
    'rows out of order': table(',').split('\n').reverse().join('\n'),
    'rows given twice': `${table(',')}\n${table(',')}`,
  };
  for (const [name, text] of Object.entries(forms)) t.strictSame(read(text), TRACKS, name);
});

t.test('an id that comes back after a long gap starts a new track', async (t) => {
  const tracks = read([0, 10, 30, 40, 500, 510].map((frame) => `${frame} ann 0 0`).join('\n'));
  t.strictSame(
    tracks.map(({ times }) => times),
    [
      [0, 0.4, 1.2, 1.6],
      [20, 20.4],
    ],
  );
});

t.test('an ambiguous or faulty file is refused, with the line and the cause', async (t) => {
  const faults = [
    ['0,1,1,5,2,5', /line 1: found 6 columns.*decimal commas/],
    ['0 1 1.5 0 2.5', /line 1: found 5 columns, expected 4: frame, id, x, y/],
    ['0;1;1,5;2\r\n1.010;1;1,6;2', /line 2, frame: found "1.010", after "1,5".*one decimal mark/],
    ['0;1;1,500;2,250\n10;1;1,600;2,300', /line 1, x: found "1,500", where the comma may mark decimals or thousands/],
    ['0;1;1.234,5;2', /line 1, x: .*without thousands separators/],
    ['0,1,oops,2\n10,1,1,2\n20,1,1,2', /line 1, x: found "oops"/],
    ['0,1,NaN,NaN\n10,1,1,2\n20,1,1,2', /line 1, x: found "NaN"/],
    ['0,1,1,2\n10,1,,2', /line 2, x: found nothing/],
    ['0,1,1,2\n10,1,1', /line 2: found 3 columns/],
    ['0,1,1,2\n#N/A,1,1,2', /line 2, frame: found "#N\/A"/],
    ['0,1,1,2\n10,1,1e999,2', /line 2, x/],
    ['0,1,1,2\n\n0,1,3,4', /line 3: found a second position of walker "1" in the frame of line 1/],
    ['frame,x,y,z\n0,1,1,2', /line 1: found a header with no column for id/],
    ['frame,id,x,X,y\n0,1,1,2,3', /line 1: found a header with 2 columns for x/],
    ['frame id x (mm) y (mm)\n0 1 1 2', /line 1: found the column "x\(mm\)", expected metres/],
    ['frame,id,x,y\n', /no rows of numbers/],
    ['0,1,1,2\n0,2,1,2', /no walker with two rows/],
  ];
  for (const [text, message] of faults) t.throws(() => read(text), { name: 'InputError', message }, String(message));
});

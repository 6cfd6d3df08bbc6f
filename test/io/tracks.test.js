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

const MOT = 'frame,id,bb_left,bb_top,bb_width,bb_height,conf,x,y,z';

const read = (text, options) => parseTracks(text, 'f.txt', options).tracks;
const warningsOf = (text, options) => parseTracks(text, 'f.txt', options).warnings;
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

t.test('times, units and other layouts give the same tracks', async (t) => {
  const timed = (header, time) =>
    `${header},frame,id,x,y\n${table(',', ([f, ...rest]) => [time(f / 25), 3 * f, ...rest])}`;
  const scaled = (factor) => table(',', ([f, id, x, y]) => [f, id, factor * x, factor * y]);
  const boxes = (rest) => table(',', ([f, id, x, y]) => [f, id, 8 * x - 10, 8 * y - 40, 20, 40, ...rest]);
  const shuffled = table(',', ([f, id, x, y]) => [y, 0, id, x, f]);
  const forms = [
    ...['time_s', 'Time (s)', 't/s', 'time in seconds', 'elapsed'].map((title) => [timed(title, (s) => s)]),
    ...['timestamp_ms', 'timeMs', 't [ms]'].map((title) => [timed(title, (s) => 1e3 * s)]),
    [timed('stamp_ns', (s) => 1e9 * s)],
    [timed('time', (s) => `00:00:0${s}`)],
    [timed('datetime', (s) => `1970-01-01T01:00:0${s}+01:00`)],
    [timed('when', (s) => 1e3 * s), { columns: 'time_ms=when' }],
    [`# id frame x/m y/m\n${table(' ', ([f, id, x, y]) => [id, f, x, y])}`],
    [`frame,id,x_cm,y_cm\n${scaled(100)}`],
    ...[',,cm,cm', '[-],[-],[cm],[cm]'].map((units) => [`frame,id,x,y\n${units}\n${scaled(100)}`]),
    [`time id x y\nms - m m\n${table(' ', ([f, ...rest]) => [40 * f, ...rest])}`],
    [`%time,field.id,field.pose.position.x,field.pose.position.y\n${table(',', ([f, ...rest]) => [f / 25, ...rest])}`],
    [`frame,id,x [mm],y [mm]\n${scaled(1000)}`],
    [`frame,id,x_px,y_px,x,y\n${table(',', ([f, id, x, y]) => [f, id, 7, 7, x, y])}`],
    [`frame id x y z vx vy vz heading\n${table(' ', (row) => [...row, 0, 0, 0, 0, 0])}`],
    [scaled(8), { scale: 0.125 }],
    [table(',', ([f, ...rest]) => [f / 10, ...rest]), { fps: 2.5 }],
    [table(' ', ([f, id, x, y]) => [f, id, x, 0, y, 1, 0, 1]), { columns: 'eth' }],
    [`${MOT}\n${boxes([1, -1, -1, -1])}`, { scale: 0.125 }],
    [boxes([1, -1, -1, -1]), { columns: 'mot', scale: 0.125 }],
    [boxes([1, 1, 0.8]), { columns: 'mot', scale: 0.125 }],
    [table(',', ([f, id, x, y]) => [f, id, 1, 2, 3, 4, 1, x, y, 0]), { columns: 'mot' }],
    [table(' '), { columns: 'eth' }],
    [shuffled, { columns: '5,3,4,1' }],
    [shuffled, { columns: 'y,_,id,x,frame' }],
    [`north,up,who,east,n\n${shuffled}`, { columns: 'n,who,east,north' }],
    [`north,up,id,east,frame\n${shuffled}`, { columns: 'x=east,y=1' }],
  ];
  for (const [text, options] of forms) {
    t.strictSame(read(text, options), TRACKS, `${text.split('\n')[0]} ${JSON.stringify(options)}`);
  }
  for (const columns of ['0,1,2,3', '1,2,3,9', 'x=nowhere', 'z=1']) {
    t.throws(() => read(shuffled, { columns, prefix: 'train-' }), { field: '--train-columns' }, columns);
  }
});

t.test('what was assumed, and each sign of a misreading, comes back as a warning', async (t) => {
  const walk = (row) => Array.from({ length: 20 }, (_, i) => row(i, 0.5 * i, 0.01 * i).join(',')).join('\n');
  const plain = walk((i, x, y) => [10 * i, 1, x, y]);
  t.strictSame(warningsOf(plain), []);
  const unix = `timestamp,id,x,y\n${walk((i, x, y) => [1.7e12 + 400 * i, 1, x, y])}`;
  t.equal(read(unix)[0].times[5], 1.7e9 + 2);
  const cases = [
    [unix, {}, /"timestamp" has no unit, and was read as milliseconds/],
    [`frame,id,x,y,gps_time\n${walk((i, x, y) => [10 * i, 1, x, y, i])}`, {}, /"gps_time" was not used.*time=5/],
    [`t,id,x,y\n${walk((i, x, y) => [0.4 * i, 1, x, y])}`, { fps: 10 }, /--fps was not used/],
    [`t,id,x,y\n${walk((i, x, y) => [400 * i, 1, x, y])}`, {}, /move at 0.0013 m\/s.*time_ms=1/],
    [`frame,id,x_m,y_m\n${plain}`, { scale: 2 }, /--scale was used, and not the unit/],
    [plain, { scale: 24 }, /move at 30 m\/s.*--scale/],
    [walk((i, x) => [10 * i, 1, x, 0]), {}, /y never changes/],
    [`${plain}\n${walk((i, x, y) => [10 * i, 2, x, y])}\n0,3,0,0\n10,3,50,0`, {}, /faster than 15 m\/s.*walker "3"/],
    [walk((i, x, y) => [10 * i, Math.max(i, 1), x, y]), {}, /18 of 19 tracks have one row/],
  ];
  for (const [text, options, warning] of cases) {
    const warnings = warningsOf(text, options);
    t.match({ warnings, count: warnings.length }, { warnings: [warning], count: 1 }, String(warning));
  }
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
    ['frame id x (yd) y (yd)\n0 1 1 2', /line 1: found the column "x\(yd\)", expected metres, or --scale/],
    ['frame,id,x_px,y_px\n0,1,1,2', /"x_px", expected metres, or --scale/],
    ['time [ticks],id,x,y\n0,1,1,2', /--columns frame=1 --fps/],
    ['0 1 1.5 0 2.5 1 0 1', /found 8 columns.*--columns eth/],
    ['0,1,320,513,20,40,1,-1,-1,-1', /found 10 columns.*--columns mot/],
    [`${MOT}\n0,1,320,513,20,40,1,-1,-1,-1`, /boxes in pixels.*--scale/],
    ['time,id,x,y\n12:00:00,1,1,2\n13,1,1,2', /line 3, time: found "13"/],
    ['id,frame,x,y\n1,0,1,2\n1,10,1,2\nTotal,10,2,4', /line 4, id: .*row of totals/],
    ['frame,id,x,y\n', /no rows of numbers/],
    ['0,1,1,2\n0,2,1,2', /no walker with two rows/],
  ];
  for (const [text, message] of faults) t.throws(() => read(text), { name: 'InputError', message }, String(message));
});

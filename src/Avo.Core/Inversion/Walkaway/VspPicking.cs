using Avo.Core.Numerics;
using Avo.Core.Rays;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Inversion;

/// <summary>Picks vertical slowness and polarization from three-component records at a short array of geophones.</summary>
public static class VspPicking
{
    /// <summary>
    /// For each record, the first arrival as the direct wave and the strongest later one that comes up as the reflected wave, both at the
    /// middle of the array. Waves that overlap or drown in the noise are left out and counted.
    /// </summary>
    public static WalkawayPicks Pick(IReadOnlyList<VspRecord> records, Work? work = null)
    {
        var picks = (work ?? Work.AllCores).Map("picking", records.Count, i => new Picker(records[i]).Pick());
        int Lacking(VspWave wave) => picks.Count(found => !found.Exists(pick => pick.Wave == wave));
        string[] notes =
        [
            .. Enum.GetValues<VspWave>()
                .Where(wave => Lacking(wave) > 0)
                .Select(wave =>
                    $"No clear {wave.ToString().ToLowerInvariant()} wave was found in {Counted(Lacking(wave), "record")}."
                ),
        ];
        // The sign of a picked polarization is arbitrary, so setting it is no repair to report.
        return new(PolarizationSigns.Repair(new(picks.SelectMany(found => found).OrderBy(pick => pick.Wave))).Picks)
        {
            Notes = notes,
        };
    }

    /// <summary>Works on the records demodulated at their dominant frequency, whose envelope ignores a change of phase from level to level.</summary>
    private sealed class Picker
    {
        private const double SlowestRock = 1000;
        private readonly VspRecord _record;
        private readonly double _omega,
            _width;
        private readonly int _middle;

        public Picker(VspRecord record)
        {
            (_record, _middle) = (record, record.Depths.Count / 2);
            if (record.Depths.Distinct().Count() < 3)
                throw new AvoException(
                    $"Slowness is picked across an array of at least 3 geophones, but a record has {record.Depths.Count}."
                );
            double energy = 0,
                change = 0;
            for (int axis = 0; axis < 3; axis++)
            {
                var trace = record.Trace(_middle, axis);
                for (int i = 1; i < trace.Length; i++)
                    (energy, change) = (energy + trace[i] * trace[i], change + Math.Pow(trace[i] - trace[i - 1], 2));
            }
            if (!double.IsFinite(energy))
                throw new AvoException(
                    $"The record of the source at {record.Offset} m has samples that are not numbers."
                );
            _omega = 2 * Math.Asin(Math.Sqrt(change / energy) / 2) / record.Time.Dt;
            _width = Math.PI / _omega;
        }

        public List<VspPick> Pick()
        {
            if (!(_omega > 0))
                return [];
            double[] times =
            [
                .. Enumerable
                    .Range(0, (int)(2 * (_record.Time.End - _record.Time.Start) / _width))
                    .Select(i => _record.Time.Start + i * _width / 2),
            ];
            double[] power = Array.ConvertAll(times, time => Power(_middle, time));
            double floor = Math.Max(12 * power.Median(), 1e-6 * power.DefaultIfEmpty().Max());
            int[] peaks =
            [
                .. Enumerable
                    .Range(1, Math.Max(power.Length - 2, 0))
                    .Where(i => power[i] > floor && power[i] > power[i - 1] && power[i] >= power[i + 1]),
            ];
            // A peak is clear if the envelope falls away on both sides, and no comparable one is near.
            bool IsClear(int i) =>
                !peaks.Any(j => j != i && Math.Abs(times[j] - times[i]) < 7 * _width && power[j] > 0.01 * power[i]);
            int first = Array.FindIndex(peaks, i => power[i] > 0.01 * power.Max());
            if (first < 0 || !IsClear(peaks[first]))
                return [];
            var later = peaks
                .Skip(first + 1)
                .Where(i => times[i] - times[peaks[first]] > 7 * _width && IsClear(i))
                .OrderByDescending(i => power[i]);
            return
            [
                Follow(times[peaks[first]], VspWave.Direct),
                .. later.Take(3).Select(i => Follow(times[i], VspWave.Reflected)).Where(pick => pick.P3 < 0).Take(1),
            ];
        }

        private VspPick Follow(double time, VspWave wave)
        {
            var depths = _record.Depths;
            double centre = depths.Average();
            double[] z = [.. depths.Select(depth => depth - centre)];
            double Total(double slowness) =>
                depths.Select((depth, level) => Power(level, time + slowness * (depth - depths[_middle]))).Sum();
            int trials = (int)Math.Ceiling(2 * z.Max(Math.Abs) / (SlowestRock * _width));
            double rough = Enumerable
                .Range(-trials, 2 * trials + 1)
                .Select(i => i / (trials * SlowestRock))
                .MaxBy(Total);
            double[] envelope =
            [
                .. depths.Select((depth, level) => Summit(level, time + rough * (depth - depths[_middle]))),
            ];

            var motions = envelope.Select((at, level) => Motion(level, at)).ToArray();
            static Matrix3 Outer(Vector3D v) => new(v.X * v, v.Y * v, v.Z * v);
            var g = motions
                .Aggregate(default(Matrix3), (sum, m) => sum + Outer(m.Real) + Outer(m.Imaginary))
                .Eigen()
                .Vectors.X;
            Complex Along((Vector3D Real, Vector3D Imaginary) m) => new(g.Dot(m.Real), g.Dot(m.Imaginary));

            // Phase gives sharper times than the envelope, but is wrong where a reflection's own phase changes with depth.
            double nudge = _width / 50,
                rate =
                    (
                        Along(Motion(_middle, envelope[_middle] - nudge))
                        / Along(Motion(_middle, envelope[_middle] + nudge))
                    ).Phase / (2 * nudge);
            double[] phase =
            [
                .. envelope.Select((at, level) => at + (Along(motions[level]) / Along(motions[_middle])).Phase / rate),
            ];
            var (coarse, fine) = (Slope(z, envelope), Slope(z, phase));
            double slowness = Math.Abs(coarse.Slope - fine.Slope) < 3 * coarse.Sd ? fine.Slope : coarse.Slope;
            return new(_record.Offset, _record.Azimuth, wave, slowness, g) { Time = coarse.Value };
        }

        private static (double Value, double Slope, double Sd) Slope(double[] z, double[] times)
        {
            var design = Matrix<double>.Build.Dense(z.Length, 3, (i, j) => Math.Pow(z[i], j));
            var (inverse, data) = (
                design.TransposeThisAndMultiply(design).Inverse(),
                Vector<double>.Build.Dense(times)
            );
            var fit = inverse * design.TransposeThisAndMultiply(data);
            return (
                fit[0],
                fit[1],
                (design * fit - data).L2Norm() * Math.Sqrt(inverse[1, 1] / Math.Max(z.Length - 3, 1))
            );
        }

        // The envelope is nearly a Gaussian, whose logarithm is a parabola.
        private double Summit(int level, double time)
        {
            for (int i = 0; i < 4; i++)
            {
                double step = _width / 4,
                    before = Math.Log(Power(level, time - step)),
                    after = Math.Log(Power(level, time + step));
                double bend = before + after - 2 * Math.Log(Power(level, time));
                time += bend < 0 ? Math.Clamp(step * (before - after) / (2 * bend), -_width, _width) : 0;
            }
            return time;
        }

        private double Power(int level, double time) =>
            Motion(level, time) is var (real, imaginary) ? real.Dot(real) + imaginary.Dot(imaginary) : 0;

        private (Vector3D Real, Vector3D Imaginary) Motion(int level, double time)
        {
            var axis = _record.Time;
            Span<float> x = _record.Trace(level, 0),
                y = _record.Trace(level, 1),
                z = _record.Trace(level, 2);
            (Vector3D Real, Vector3D Imaginary) sum = default;
            for (
                int i = Math.Max(0, (int)((time - 5 * _width - axis.Start) / axis.Dt));
                i < axis.Count && axis[i] < time + 5 * _width;
                i++
            )
            {
                var (lag, motion) = (axis[i] - time, new Vector3D(x[i], y[i], z[i]));
                var weight = Complex.FromPolarCoordinates(Math.Exp(-lag * lag / (2 * _width * _width)), _omega * lag);
                sum = (sum.Real + weight.Real * motion, sum.Imaginary + weight.Imaginary * motion);
            }
            return sum;
        }
    }
}

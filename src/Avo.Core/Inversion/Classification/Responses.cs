using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>What each facies gives without noise.</summary>
/// <param name="Cap">The facies above, if the data are those of an interface.</param>
/// <param name="Facies">The facies to choose between.</param>
/// <param name="Clouds">For each facies, a row of data for each rock or pair of rocks.</param>
/// <param name="Axes">The coordinates in which to describe the clouds.</param>
internal sealed record Responses(Facies? Cap, Facies[] Facies, Matrix<double>[] Clouds, ResponseAxes Axes)
{
    private const int Pairs = Elasticity.Facies.DefaultDraws;

    /// <summary>The vp, vs and density of each rock.</summary>
    public static Responses OfRocks(IEnumerable<Facies> facies)
    {
        Facies[] all = Checked(facies);
        var clouds = Array.ConvertAll(all, one => Matrix<double>.Build.DenseOfRowArrays(one.Rocks.Select(Values)));
        return new(null, all, clouds, ResponseAxes.Scaled(clouds));
    }

    /// <summary>The data of many interfaces between a rock of the cap and an independent one of each facies.</summary>
    public static Responses Under(
        Facies cap,
        IEnumerable<Facies> facies,
        Func<IsotropicRock, IsotropicRock, double[]> respond,
        Func<Matrix<double>[], ResponseAxes> axesOf
    )
    {
        // The pairing is part of a sum, and not an experiment, so its seed is fixed.
        var random = new RandomSource(0);
        IsotropicRock[] above = Dealt(cap, random.Split(0));
        Matrix<double> CloudOf(Facies one) =>
            Matrix<double>.Build.DenseOfRowArrays(above.Zip(Dealt(one, random.Split(1)), respond).ToArray());

        Facies[] all = Checked(facies);
        var clouds = Array.ConvertAll(all, CloudOf);
        return new(cap, all, clouds, axesOf(clouds));
    }

    public static double[] Values(IsotropicRock rock) => [rock.Vp, rock.Vs, rock.Rho];

    private static Facies[] Checked(IEnumerable<Facies> facies)
    {
        Facies[] all = [.. facies];
        return all.Length > 0 ? all : throw new AvoException("The list of facies is empty.");
    }

    /// <summary>A rock for each pair, like cards from shuffled packs: none comes again before all have come.</summary>
    private static IsotropicRock[] Dealt(Facies facies, RandomSource random)
    {
        List<IsotropicRock> dealt = [];
        IsotropicRock[] pack = [.. facies.Rocks];
        while (dealt.Count < Pairs)
        {
            random.Shuffle(pack);
            dealt.AddRange(pack);
        }
        return [.. dealt.Take(Pairs)];
    }
}

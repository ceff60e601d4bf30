using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Elasticity;

/// <summary>
/// A kind of rock as a distribution: a population of isotropic rocks, all equally likely. It has whatever skew and
/// correlations they have, and no rock in it is impossible.
/// </summary>
public sealed class Facies : IPrintable
{
    /// <summary>How many rocks stand for a distribution: enough to give its mean within 2 % of its sd.</summary>
    public const int DefaultDraws = 4000;

    // Losing more than this share of the draws changes a distribution visibly.
    private const double HarmlessLoss = 0.05;

    private readonly IsotropicRock[] _rocks;

    private Facies(string name, IsotropicRock[] rocks)
    {
        Name = name;
        _rocks = rocks;
    }

    /// <summary>What it is called.</summary>
    public string Name { get; }

    /// <summary>Its rocks.</summary>
    public IReadOnlyList<IsotropicRock> Rocks => _rocks;

    /// <summary>How many rocks it has.</summary>
    public int Count => _rocks.Length;

    /// <summary>How many more were left out, because no such rock can exist.</summary>
    public int Impossible { get; private init; }

    /// <summary>Whether its rocks were observed, so that their count says how common it is.</summary>
    public bool IsObserved { get; private init; }

    /// <summary>Its probability before any data are seen, if one was given.</summary>
    public double? Prior { get; private init; }

    /// <summary>What was left out or assumed.</summary>
    public IReadOnlyList<string> Notes { get; private init; } = [];

    /// <summary>The mean vp and vs in m/s, and the mean density in kg/m³.</summary>
    public IsotropicRock Mean => new(_rocks.Average(r => r.Vp), _rocks.Average(r => r.Vs), _rocks.Average(r => r.Rho));

    /// <summary>The covariance of vp, vs and density among its rocks, in SI.</summary>
    public Matrix<double> Covariance
    {
        get
        {
            double[][] columns = Columns();
            return Matrix<double>.Build.Dense(3, 3, (i, j) => columns[i].PopulationCovariance(columns[j]));
        }
    }

    /// <summary>The facies of observed rocks. Impossible ones are left out and counted.</summary>
    public static Facies Of(string name, IEnumerable<IsotropicRock> rocks, IEnumerable<string>? notes = null)
    {
        IsotropicRock[] all = [.. rocks];
        return Sift(name, all.Length, i => all[i], notes ?? [], isObserved: true);
    }

    /// <summary>
    /// The facies of so many draws. Those that are impossible, or that the function refuses with an
    /// <see cref="AvoException"/>, are left out and counted.
    /// </summary>
    public static Facies Drawn(string name, int draws, RandomSource random, Func<RandomSource, IsotropicRock> draw) =>
        Sift(name, draws, i => draw(random.Split(i)), [], isObserved: false);

    /// <summary>
    /// The facies of so many draws of a rock model, as <see cref="Drawn"/> gives it. A note counts those of its rocks
    /// for which the model was used beyond its range.
    /// </summary>
    public static Facies OfModels(
        string name,
        int draws,
        RandomSource random,
        Func<RandomSource, (IsotropicRock Rock, IReadOnlyList<string> Notes)> draw
    )
    {
        List<string> doubts = [];
        IsotropicRock RockAt(int index)
        {
            var (rock, notes) = draw(random.Split(index));
            if (rock.IsValid)
                doubts.AddRange(notes.Take(1));
            return rock;
        }

        var facies = Sift(name, draws, RockAt, [], isObserved: false);
        if (doubts.Count == 0)
            return facies;

        string note = Invariant($"{name}: kept {doubts.Count} of {draws} rocks that are beyond the model's range.");
        return new(name, facies._rocks)
        {
            Impossible = facies.Impossible,
            Notes = [.. facies.Notes, $"{note} The first: {doubts[0]}"],
        };
    }

    /// <summary>A function that draws Gaussian vp, vs and density of a mean and a covariance, in SI.</summary>
    public static Func<RandomSource, IsotropicRock> Gaussian(IsotropicRock mean, Matrix<double> covariance)
    {
        mean.Checked("The mean rock");
        var root = Covariances.Root(covariance, 3);
        return random =>
        {
            var change = Covariances.Draw(root, random);
            return new(mean.Vp + change[0], mean.Vs + change[1], mean.Rho + change[2]);
        };
    }

    /// <summary>One facies for each name, with the rocks of all that have that name, as from several wells.</summary>
    public static IReadOnlyList<Facies> Pool(IEnumerable<Facies> facies) =>
        [.. facies.GroupBy(one => one.Name, StringComparer.Ordinal).Select(Join)];

    /// <summary>
    /// The prior probability of each facies. Those that were given none share what the others leave: by their counts
    /// if all of them were observed, and otherwise equally. If all were given one, those are scaled to sum to 1.
    /// </summary>
    public static (double[] Priors, IReadOnlyList<string> Notes) PriorsOf(IReadOnlyList<Facies> facies)
    {
        CheckNames(facies);
        Facies[] open = [.. facies.Where(one => one.Prior is null)];
        double given = facies.Sum(one => one.Prior ?? 0);
        if (open.Length == 0)
        {
            string[] scaled = Math.Abs(given - 1) < 1e-9 ? [] : [Invariant($"The priors sum to {given}; scaled to 1.")];
            return ([.. facies.Select(one => one.Prior!.Value / given)], scaled);
        }

        string names = Listed(open.Select(one => one.Name));
        if (given >= 1 - 1e-9)
            throw new AvoException($"The priors that were given sum to {given}, which leaves nothing for {names}.");

        bool byCount = open.All(one => one.IsObserved);
        double WeightOf(Facies one) => byCount ? one.Count : 1;
        double perWeight = (1 - given) / open.Sum(WeightOf);
        string rule = byCount ? "follow their counts of rocks" : "were not given, and are taken to be equal";
        string[] notes = open.Length > 1 ? [$"The priors of {names} {rule}."] : [];
        return ([.. facies.Select(one => one.Prior ?? perWeight * WeightOf(one))], notes);
    }

    /// <summary>The facies with a probability before any data are seen.</summary>
    public Facies WithPrior(double prior)
    {
        if (!(prior > 0 && prior <= 1))
            throw new AvoException($"The prior of {Quoted(Name)} is {prior}; it must be above 0 and at most 1.");
        return new(Name, _rocks)
        {
            Impossible = Impossible,
            IsObserved = IsObserved,
            Notes = Notes,
            Prior = prior,
        };
    }

    /// <summary>
    /// Another facies, of these rocks changed, as by a new pore fluid. Those that become impossible are left out and
    /// counted. It has no prior, and its count says nothing of how common it is.
    /// </summary>
    public Facies Map(string name, Func<IsotropicRock, IsotropicRock> change) =>
        Sift(name, Count, i => change(_rocks[i]), Notes, isObserved: false);

    /// <summary>One of its rocks, at random.</summary>
    public IsotropicRock Draw(RandomSource random) => _rocks[random.Next(0, Count)];

    /// <summary>Its name, its count, the mean ± sd of each property, and its notes.</summary>
    public override string ToString()
    {
        var spread = Array.ConvertAll(Columns(), all => Invariant($"{all.Mean():F0} ± {Sd(all):F0}"));
        string prior = Prior is { } value ? Invariant($", prior {value:G3}") : "";
        string properties = $"vp {spread[0]} m/s, vs {spread[1]} m/s, rho {spread[2]} kg/m^3";
        return WithNotes($"{Name}: {Counted(Count, "rock")}{prior}; {properties}", Notes);

        static double Sd(double[] values) => values.PopulationStandardDeviation();
    }

    private static Facies Sift(
        string name,
        int count,
        Func<int, IsotropicRock> rockAt,
        IEnumerable<string> notes,
        bool isObserved
    )
    {
        if (count < 1)
            throw new AvoException($"The facies {Quoted(name)} has no rocks; it needs at least one.");

        List<IsotropicRock> rocks = [];
        string? firstFault = null;
        for (int i = 0; i < count; i++)
        {
            try
            {
                rocks.Add(rockAt(i).Checked(Invariant($"Rock {i + 1}")));
            }
            catch (AvoException fault)
            {
                firstFault ??= fault.Message;
            }
        }
        if (rocks.Count == 0)
            throw new AvoException($"No rock of the facies {Quoted(name)} can be used. The first: {firstFault}");

        int lost = count - rocks.Count;
        string effect = lost > HarmlessLoss * count ? ", so the rest are not distributed as described" : "";
        string loss = Invariant($"{name}: left out {lost} of {count} rocks as impossible{effect}.");
        return new(name, [.. rocks])
        {
            Impossible = lost,
            IsObserved = isObserved,
            Notes = lost == 0 ? [.. notes] : [.. notes, $"{loss} The first: {firstFault}"],
        };
    }

    private static Facies Join(IGrouping<string, Facies> parts)
    {
        double?[] priors = [.. parts.Select(part => part.Prior).Where(prior => prior is not null).Distinct()];
        if (priors.Length > 1)
            throw new AvoException($"The facies called {Quoted(parts.Key)} differ in prior. Give it after pooling.");

        return new(parts.Key, [.. parts.SelectMany(part => part._rocks)])
        {
            Impossible = parts.Sum(part => part.Impossible),
            IsObserved = parts.All(part => part.IsObserved),
            Prior = priors.FirstOrDefault(),
            Notes = [.. parts.SelectMany(part => part.Notes).Distinct(StringComparer.Ordinal)],
        };
    }

    private static void CheckNames(IReadOnlyList<Facies> facies)
    {
        if (facies.Count == 0)
            throw new AvoException("The list of facies is empty.");

        foreach (var (name, count) in facies.CountBy(one => one.Name, StringComparer.Ordinal))
        {
            if (count > 1)
                throw new AvoException($"{count} facies are called {Quoted(name)}. Pool them, or name them apart.");
        }
    }

    private double[][] Columns() =>
        [
            [.. _rocks.Select(r => r.Vp)],
            [.. _rocks.Select(r => r.Vs)],
            [.. _rocks.Select(r => r.Rho)],
        ];
}

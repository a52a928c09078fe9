using DiFem.Geometry;

namespace DiFem.Meshes.Polygons;

/// <summary>Triangulates a simple counter-clockwise polygon, using its corners alone.</summary>
internal static class EarClipping
{
    private const int Clipped = -1;

    public static IEnumerable<Triple> Triangles(Point[] corners)
    {
        int n = corners.Length;
        int[] next = [.. Enumerable.Range(0, n).Select(k => (k + 1) % n)];
        int[] previous = [.. Enumerable.Range(0, n).Select(k => (k + n - 1) % n)];
        int[] dents = [.. Enumerable.Range(0, n).Where(k => !IsConvex(k))];
        BoxTree tree = new(dents.Length, i => Boxes.Around(corners[dents[i]]));
        List<int> near = [];

        // Clipping changes only the two neighbours. They go to the back of the queue, which avoids long fans.
        int[] versions = new int[n];
        Queue<(int Corner, int Version)> queue = new(Enumerable.Range(0, n).Select(k => (k, 0)));
        int left = n;
        while (left > 2)
        {
            (int tip, int version) = queue.Dequeue();
            if (version == versions[tip] && IsEar(tip))
            {
                int before = previous[tip], after = next[tip];
                yield return new(before, tip, after);
                next[before] = after;
                previous[after] = before;
                next[tip] = Clipped;
                Requeue(before);
                Requeue(after);
                left--;
            }
        }

        void Requeue(int corner)
        {
            versions[corner]++;
            queue.Enqueue((corner, versions[corner]));
        }

        int Turn(int a, int b, int c) => Predicates.Orientation(corners[a], corners[b], corners[c]);

        bool IsConvex(int k) => Turn(previous[k], k, next[k]) > 0;

        bool IsEar(int tip)
        {
            if (!IsConvex(tip))
            {
                return false;
            }

            int a = previous[tip], c = next[tip];
            tree.Near(Boxes.Around([corners[a], corners[tip], corners[c]]), near);
            return !near.Select(i => dents[i]).Any(k => IsOtherCorner(k) && IsInEar(k));

            bool IsOtherCorner(int k) => next[k] != Clipped && k != a && k != tip && k != c;

            bool IsInEar(int k) => Turn(c, a, k) >= 0 && Turn(a, tip, k) >= 0 && Turn(tip, c, k) >= 0;
        }
    }
}

mod npr;

<!-- A crowd takes a curved route past someone who waves, seen in three shots. -->
<movie>
  <crowd name="marchers" count="40" columns="4" at="-12 0 -4" heading="90" stagger="0.6">
    <move via="-4 0 -3; 2 0 -5" to="8 0 -4"/>
  </crowd>
  <role name="host" at="0 0 2" heading="200" color="#ffd080">
    <look at="marchers"/>
    <repeat times="3">
      <play clip="wave"/>
      <wait seconds="2"/>
    </repeat>
  </role>
  <camera>
    <key time="0" at="2 1.2 -1" look="marchers"/>
    <key time="5" at="5 5 8"/>
  </camera>
  <camera start="5" orbit="host" speed="20"/>
  <camera start="10" follow="marchers" pitch="25"/>
</movie>

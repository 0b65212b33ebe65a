<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.covsteer</groupId>
    <artifactId>covsteer-parent</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>covsteer-cli</artifactId>
  <description>The command line and the HTML report.</description>

  <dependencies>
    <dependency>
      <groupId>org.covsteer</groupId>
      <artifactId>covsteer-io</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
